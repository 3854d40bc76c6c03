import { InputError, MeterheadError } from '@meterhead/dlms';
import type { Command } from 'commander';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import type { Columns } from '../output.js';

interface Held {
  readonly id: string;
  readonly receivedAt: string;
  readonly sender: string;
  readonly meterId: string | null;
  readonly reason: string;
  readonly message: string;
  readonly released?: boolean;
}

interface Filter {
  readonly reason?: string;
  readonly meter?: string;
  readonly all?: boolean;
}

const COLUMNS: Columns<Held> = {
  id: (push) => push.id,
  received: (push) => push.receivedAt,
  from: (push) => push.meterId ?? push.sender,
  reason: (push) => (push.released ? 'released' : push.reason),
  detail: (push) => (push.released ? '' : push.message),
};

const withFilter = (command: Command): Command =>
  command
    .option('--reason <reason>', 'only this reason, such as unknown-meter')
    .option('--meter <id>', 'only this meter');

export const quarantine: Register = (program, out) => {
  const group = program.command('quarantine').description('pushes that gave no readings, and why');

  withFilter(group.command('list', { isDefault: true }))
    .description('list quarantined pushes, oldest first')
    .action(async ({ reason, meter }: Filter) => {
      const listed = Api.fromEnvironment().list<Held>('/v1/quarantine', { reason, meter });
      await out.table(listed, COLUMNS, 'No such push is in quarantine.');
    });

  group
    .command('show <id>')
    .description('print the bytes of a push, for meterhead decode')
    .action(async (id: string) => {
      const push = await Api.fromEnvironment().get<Held & { apdu: string }>(
        path`/v1/quarantine/${id}`,
      );
      out.result(push, push.apdu);
    });

  withFilter(group.command('replay [id]'))
    .description('decode pushes again, once their meter, key or layout is known')
    .option('--all', 'every quarantined push')
    .action(async (id: string | undefined, { reason, meter, all }: Filter) => {
      if ((id === undefined) === ((reason ?? meter ?? all) === undefined)) {
        throw new InputError(
          'invalid-selection',
          'Give either an id, or --reason, --meter or --all.',
        );
      }
      const api = Api.fromEnvironment();
      const results =
        id === undefined
          ? await replayAll(api, { reason, meter })
          : [await api.post<Held>(path`/v1/quarantine/${id}/replay`)];
      await out.table(results, COLUMNS, 'No such push is in quarantine.');
      const staying = results.filter(({ released }) => !released).length;
      if (staying > 0) {
        throw new MeterheadError(
          'still-quarantined',
          `${staying} of ${results.length} pushes stay in quarantine.`,
        );
      }
    });

  group
    .command('discard <id>')
    .description('delete a quarantined push')
    .action(async (id: string) => {
      const push = await Api.fromEnvironment().json<Held>('DELETE', path`/v1/quarantine/${id}`);
      out.result(push, `Discarded ${push.id}.`);
    });
};

async function replayAll(api: Api, filter: Filter): Promise<Held[]> {
  const results: Held[] = [];
  let after: string | undefined;
  do {
    const query = { ...filter, limit: 500, after };
    const page = await api.json<{ items: Held[]; next: string | null }>(
      'POST',
      '/v1/quarantine/replay',
      { query },
    );
    results.push(...page.items);
    after = page.next ?? undefined;
  } while (after !== undefined);
  return results;
}
