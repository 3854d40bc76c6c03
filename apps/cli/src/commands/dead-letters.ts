import { InputError } from '@meterhead/dlms';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import { printable } from '../output.js';

interface DeadLetter {
  readonly id: string;
  readonly topic: string;
  readonly group: string;
  readonly key: string;
  readonly message: string;
  readonly failedAt: string;
}

const ROUTE = '/v1/dead-letters';

/** Listed in full before any is replayed, since one that fails again rejoins the list. */
async function allIds(api: Api): Promise<string[]> {
  const ids: string[] = [];
  for await (const { id } of api.list<DeadLetter>(ROUTE)) ids.push(id);
  return ids;
}

export const deadLetters: Register = (program, out) => {
  const group = program.command('dead-letters').description('messages that a service gave up on');

  group
    .command('list', { isDefault: true })
    .description('list them with their causes, oldest first')
    .action(async () => {
      await out.table(
        Api.fromEnvironment().list<DeadLetter>(ROUTE),
        {
          id: (letter) => letter.id,
          failed: (letter) => letter.failedAt,
          consumer: (letter) => letter.group,
          key: (letter) => letter.key,
          cause: (letter) => letter.message,
        },
        'There are no dead letters.',
      );
    });

  group
    .command('replay')
    .description('put them back on their topics')
    .argument('[id...]')
    .option('--all', 'every dead letter')
    .action(async (ids: string[], { all = false }: { all?: boolean }) => {
      if (all ? ids.length > 0 : ids.length === 0) {
        throw new InputError('invalid-selection', 'Give either the ids of dead letters or --all.');
      }
      const api = Api.fromEnvironment();
      for (const id of all ? await allIds(api) : ids) {
        const letter = await api.post<DeadLetter>(path`/v1/dead-letters/${id}/replay`);
        out.result(letter, `Put ${letter.id} back on ${printable(letter.topic)}.`);
      }
    });

  group
    .command('discard')
    .description('delete them for good')
    .argument('<id...>')
    .action(async (ids: string[]) => {
      const api = Api.fromEnvironment();
      for (const id of ids) {
        const letter = await api.json<DeadLetter>('DELETE', path`/v1/dead-letters/${id}`);
        out.result(letter, `Discarded ${letter.id}.`);
      }
    });
};
