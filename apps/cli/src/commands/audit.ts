import type { AuditEntry, ChainHead } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import { InvalidArgumentError } from 'commander';
import { Api } from '../api.js';
import { wholeNumber, type Register } from '../command.js';
import type { Columns } from '../output.js';

interface ListOptions {
  readonly actor?: string;
  readonly action?: string;
  readonly meter?: string;
  readonly last?: number;
}

const columns: Columns<AuditEntry> = {
  '#': (entry) => entry.sequence,
  time: (entry) => entry.time,
  actor: (entry) => entry.actor,
  action: (entry) => entry.action,
  outcome: (entry) => entry.outcome,
  meters: ({ meters }) => (meters.length > 1 ? `${meters.length} meters` : meters[0]),
  details: ({ details }) =>
    Object.entries(details)
      .map((pair) => pair.join('='))
      .join(' '),
};

function chainHead(text: string): ChainHead {
  const [, sequence, hash] = /^(\d{1,15}):([\da-f]{64})$/.exec(text.trim()) ?? [];
  if (hash) return { sequence: Number(sequence), hash };
  throw new InvalidArgumentError('Give NUMBER:HASH, as `audit verify` prints it.');
}

async function* first<T>(count: number, items: AsyncIterable<T>): AsyncGenerator<T> {
  let given = 0;
  for await (const item of items) {
    yield item;
    if (++given === count) return;
  }
}

export const audit: Register = (program, out) => {
  const group = program.command('audit').description('see who did what');

  group
    .command('list')
    .description('list the audit log, newest first')
    .option('--actor <actor>', 'such as api:alice')
    .option('--action <action>', 'such as command.disconnect, or its beginning')
    .option('--meter <id>', 'entries that name this meter')
    .option('--last <n>', 'only so many', wholeNumber(1, Number.MAX_SAFE_INTEGER))
    .action(async ({ last = Infinity, ...filter }: ListOptions) => {
      const api = Api.fromEnvironment();
      await api.get('/v1/audit/head');
      const entries = first(last, api.list<AuditEntry>('/v1/audit', filter));
      await out.table(entries, columns, 'No entries.');
    });

  group
    .command('verify')
    .description('check the hash chain, and print its head for you to keep elsewhere')
    .option('--head <head>', 'an earlier head, which the log must still contain', chainHead)
    .option('--since <head>', 'check only what follows an earlier head', chainHead)
    .action(async ({ head: kept, since }: { head?: ChainHead; since?: ChainHead }) => {
      if (kept && since) throw new InputError('invalid-options', 'Give --head or --since.');
      const { verifyChain } = await import('../audit-verification.js');
      const api = Api.fromEnvironment();
      const claimed = await api.get<ChainHead>('/v1/audit/head');
      const query = { order: 'oldest', from: Math.max(since?.sequence ?? 0, 1) };
      const entries = api.list<AuditEntry>('/v1/audit', query);
      const anchors = [claimed, kept ?? since ?? []].flat();
      const { sequence, hash } = await verifyChain(entries, anchors, since?.sequence);
      const head = `${sequence}:${hash}`;
      out.result(
        { intact: true, entries: sequence - (since?.sequence ?? 0), head },
        `The chain is intact. Keep its head elsewhere, to give as --head next time:\n${head}`,
      );
    });
};
