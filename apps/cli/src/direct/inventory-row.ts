import { Readable } from 'node:stream';
import { InputError } from '@meterhead/dlms';
import { openInput } from '../files.js';
import type { DirectOptions } from './options.js';

/** A meter's cells in an inventory file, by column. */
export type InventoryCells = ReadonlyMap<string, string>;

/** The row that `--meter` names, else the only one, else the only one with this link. */
export async function inventoryRow(
  link: string,
  { inventory, meter }: DirectOptions,
): Promise<InventoryCells> {
  if (inventory === undefined) {
    if (meter === undefined) return new Map();
    throw new InputError('invalid-option', '--meter names a row of --inventory, so give both.');
  }
  const { readTable } = await import('@meterhead/platform');
  const input = Readable.from((await openInput(inventory)).stream(), { objectMode: false });

  const matches: InventoryCells[] = [];
  let [count, last] = [0, undefined as InventoryCells | undefined];
  for await (const { cells } of readTable(input, { required: ['id'] })) {
    [count, last] = [count + 1, cells];
    const fits = meter === undefined ? cells.get('link') === link : cells.get('id') === meter;
    if (fits && matches.push(cells) > 1) break;
  }
  if (matches[0] && matches.length === 1) return matches[0];
  if (last && count === 1 && meter === undefined) return last;

  const amount = matches.length === 0 ? 'no' : 'more than one';
  const which = meter === undefined ? 'with this link. Name one with --meter' : `"${meter}"`;
  throw new InputError('unknown-meter', `${inventory} has ${amount} meter ${which}.`);
}
