import { InputError } from '@meterhead/dlms';
import { Api } from '../api.js';
import type { Register } from '../command.js';
import { openInput } from '../files.js';
import type { Columns } from '../output.js';

interface Meter {
  readonly id: string;
  readonly profile: string;
  readonly timeZone: string;
  readonly link: string;
  readonly groups: readonly string[];
  readonly state: string;
}

interface ImportReport {
  readonly created: number;
  readonly updated: number;
  readonly ignoredColumns: readonly string[];
  readonly problemCount: number;
  readonly problems: readonly { line: number; column: string; message: string }[];
}

const meterColumns: Columns<Meter> = {
  id: (meter) => meter.id,
  profile: (meter) => meter.profile,
  'time zone': (meter) => meter.timeZone,
  link: (meter) => meter.link,
  groups: (meter) => meter.groups.join(', '),
  state: (meter) => meter.state,
};

export const meters: Register = (program, out) => {
  const group = program.command('meters').description('keep the inventory');

  group
    .command('import <file>')
    .description('add or update meters from a CSV file: all of its rows, or none')
    .option('--dry-run', 'only report what would happen')
    .action(async (file: string, { dryRun }: { dryRun?: true }) => {
      const upload = { type: 'application/octet-stream', content: await openInput(file) };
      const report = await Api.fromEnvironment().json<ImportReport>('POST', '/v1/meters/import', {
        query: { dryRun },
        upload,
      });
      const { created, updated, ignoredColumns, problems, problemCount } = report;
      if (ignoredColumns.length > 0) out.note(`Ignored columns: ${ignoredColumns.join(', ')}`);
      const counts = `${created} new meters, ${updated} updated.`;
      out.result(report, dryRun ? `Dry run: ${counts}` : `Imported: ${counts}`);
      if (problemCount === 0) return;
      const lines = problems.map((one) => `line ${one.line}, ${one.column}: ${one.message}`);
      const heading = `The file has ${problemCount} problems.`;
      throw new InputError('invalid-inventory', [heading, ...lines].join('\n'));
    });

  group
    .command('list')
    .description('list meters')
    .option('--group <name>', 'only those of a group')
    .action(async (filter: Record<string, string>) => {
      const listed = Api.fromEnvironment().list<Meter>('/v1/meters', filter);
      await out.table(listed, meterColumns, 'No meters. Add some with `meterhead meters import`.');
    });
};
