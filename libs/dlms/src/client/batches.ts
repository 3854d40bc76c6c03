import { encodeApdu, type Apdu } from '../apdu/apdu.js';
import { AccessError } from '../apdu/results.js';
import { data, type Data } from '../axdr/data.js';
import type { ItemResult } from './association.js';
import type { Conversation } from './conversation.js';
import { unexpectedReply } from './refusals.js';

/** A meter does not announce its limit, so the default is cautious. */
const DEFAULT_MAX_REFERENCES = 10;

export function listLimit(conversation: Conversation): number {
  if (!conversation.supports('multiple-references')) return 1;
  return conversation.options.maxReferences ?? DEFAULT_MAX_REFERENCES;
}

/** Sends items in order, in lists that keep to the reference limit and the PDU size. */
export async function inBatches<Item>(
  conversation: Conversation,
  items: readonly Item[],
  list: {
    readonly limit?: number;
    request(batch: readonly Item[]): Apdu;
    send(batch: readonly Item[]): Promise<readonly ItemResult[]>;
  },
): Promise<ItemResult[]> {
  const results: ItemResult[] = [];
  const limit = list.limit ?? listLimit(conversation);
  while (results.length < items.length) {
    const batch = items.slice(results.length, results.length + limit);
    while (batch.length > 1 && encodeApdu(list.request(batch)).length > conversation.room) {
      batch.pop();
    }
    results.push(...oneForEach(batch, await list.send(batch)));
  }
  return results;
}

/** Results pair with requests by position alone, so with one missing none can be trusted. */
export function oneForEach<T>(batch: readonly unknown[], results: readonly T[]): readonly T[] {
  if (results.length === batch.length) return results;
  throw unexpectedReply(`${results.length} results`, `a list of ${batch.length}`);
}

export function resultOf(reason: string, value: Data = data.null): ItemResult {
  return reason === 'success' ? { ok: true, data: value } : { ok: false, reason };
}

export async function asItemResult(request: Promise<Data | undefined>): Promise<ItemResult> {
  try {
    return resultOf('success', await request);
  } catch (error) {
    if (error instanceof AccessError) return { ok: false, reason: error.code };
    throw error;
  }
}
