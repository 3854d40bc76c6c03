import { InputError } from '@meterhead/dlms';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import { writeWhole } from '../files.js';
import type { Columns } from '../output.js';
import { withShapeOptions } from './export.js';
import { withPeriodOptions } from './readings.js';

interface Subscription {
  readonly name: string;
  readonly content: string;
  readonly format: string;
  readonly destination: { readonly kind: string; readonly url?: string; readonly path?: string };
  readonly cron?: string;
  readonly paused: boolean;
  readonly batches: number;
  readonly lagSeconds: number;
  readonly failure: { readonly message: string } | null;
}

interface Batch {
  readonly id: string;
  readonly sequence: number;
  readonly records: number;
  readonly omitted: number;
  readonly deliveredAt: string | null;
}

type SetOptions = Partial<Record<'obis' | 'events' | 'secret' | 'hostKey', string>> & {
  readonly destination: string;
};

const columns: Columns<Subscription> = {
  name: (one) => one.name,
  content: (one) => `${one.content} as ${one.format}`,
  destination: ({ destination }) => destination.url ?? destination.path ?? destination.kind,
  when: (one) => (one.paused ? 'paused' : (one.cron ?? 'continuous')),
  batches: (one) => one.batches,
  lag: (one) => `${one.lagSeconds} s`,
  failure: (one) => one.failure?.message,
};

const batchColumns: Columns<Batch> = {
  sequence: (batch) => batch.sequence,
  id: (batch) => batch.id,
  records: (batch) => batch.records,
  omitted: (batch) => batch.omitted,
  delivered: (batch) => batch.deliveredAt ?? 'not yet',
};

const DESTINATIONS = 'folder:PATH, https://HOST/PATH, sftp://USER@HOST/PATH or kafka';

function destinationOf(url: string, secret?: string, hostKey?: string): object {
  if (url === 'kafka') return { kind: 'kafka', secret, hostKey };
  if (url.startsWith('folder:'))
    return { kind: 'folder', path: url.slice('folder:'.length), secret, hostKey };
  if (/^https?:/.test(url)) return { kind: 'webhook', url, secret, hostKey };
  if (url.startsWith('sftp:')) return { kind: 'sftp', url, secret, hostKey };
  throw new InputError('invalid-destination', `A destination is ${DESTINATIONS}.`);
}

export const subscriptions: Register = (program, out) => {
  const group = program.command('subscriptions').description('deliver data to billing unattended');

  withShapeOptions(group.command('set <name>'))
    .description('add a subscription, or replace its settings; it keeps its place')
    .requiredOption('--destination <where>', DESTINATIONS)
    .option('--secret <name>', 'the name of the signing secret, password or private key')
    .option('--host-key <fingerprint>', "the SFTP server's, as SHA256:...")
    .option('--group <name>', 'only this group (default: the whole fleet)')
    .option('--cron <line>', 'deliver at these times (default: as data arrives)')
    .option('--time-zone <zone>', 'the zone of --cron (default: UTC)')
    .option('--from <time>', 'a new one also delivers what is stored from this time on')
    .option('--paused', 'keep track, but deliver nothing')
    .action(async (name: string, options: SetOptions) => {
      const { destination, secret, hostKey, obis, events, ...rest } = options;
      const body = {
        ...rest,
        obis: obis?.split(','),
        events: events?.split(','),
        destination: destinationOf(destination, secret, hostKey),
      };
      const route = path`/v1/subscriptions/${name}`;
      await out.table(
        [await Api.fromEnvironment().json<Subscription>('PUT', route, { body })],
        columns,
      );
    });

  group
    .command('list')
    .description('list subscriptions, with their lag')
    .action(async () => {
      const listed = Api.fromEnvironment().list<Subscription>('/v1/subscriptions');
      await out.table(listed, columns, 'No subscriptions.');
    });

  group
    .command('batches <name>')
    .description("list a subscription's batches")
    .action(async (name: string) => {
      const listed = Api.fromEnvironment().list<Batch>(path`/v1/subscriptions/${name}/batches`);
      await out.table(listed, batchColumns, 'No batches.');
    });

  group
    .command('fetch <name> <batch>')
    .description('get the file of a batch')
    .option('--out <file>', 'the file to write, or - for standard output', '-')
    .action(async (name: string, batch: string, { out: file }: { out: string }) => {
      const route = path`/v1/subscriptions/${name}/batches/${batch}`;
      await writeWhole(file, (await Api.fromEnvironment().request('GET', route)).body ?? []);
      if (file !== '-') out.result({ file }, `Wrote ${file}.`);
    });

  withPeriodOptions(group.command('replay <name>'))
    .description('deliver the data of a period again')
    .action(async (name: string, period: object) => {
      const route = path`/v1/subscriptions/${name}/replay`;
      await out.table([await Api.fromEnvironment().post<Subscription>(route, period)], columns);
    });

  group
    .command('remove <name>')
    .description('remove a subscription, and what it has not delivered')
    .action(async (name: string) => {
      await Api.fromEnvironment().json('DELETE', path`/v1/subscriptions/${name}`);
      out.result({ removed: name }, 'Removed.');
    });
};
