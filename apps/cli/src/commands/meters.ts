import { InputError } from '@meterhead/dlms';
import { Api, path } from '../api.js';
import { repeated, type Register } from '../command.js';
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
    .description('add or update meters from a CSV or XLSX file: all of its rows, or none')
    .option('--dry-run', 'only report what would happen')
    .option('--encoding <name>', 'of a CSV file that is not UTF-8 or UTF-16, such as windows-1252')
    .action(async (file: string, { dryRun, encoding }: { dryRun?: true; encoding?: string }) => {
      const upload = { type: 'application/octet-stream', content: await openInput(file) };
      const report = await Api.fromEnvironment().json<ImportReport>('POST', '/v1/meters/import', {
        query: { dryRun, encoding },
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
    .option('--search <text>', 'the beginning of an id, serial number or system title')
    .option('--profile <id>', 'only those of a family')
    .option('--state <state>', 'pending, active or retired')
    .action(async (filter: Record<string, string>) => {
      const listed = Api.fromEnvironment().list<Meter>('/v1/meters', filter);
      const advice =
        Object.keys(filter).length > 0
          ? 'Try fewer filters.'
          : 'Add some with `meterhead meters import`.';
      await out.table(listed, meterColumns, `No meters. ${advice}`);
    });

  group
    .command('groups')
    .description('list groups')
    .action(async () => {
      const listed =
        await Api.fromEnvironment().get<{ name: string; meters: number }[]>('/v1/groups');
      await out.table(
        listed,
        { group: (one) => one.name, meters: (one) => one.meters },
        'No groups.',
      );
    });

  async function change(method: string, route: string, body: object): Promise<void> {
    await out.table(
      [await Api.fromEnvironment().json<Meter>(method, route, { body })],
      meterColumns,
    );
  }

  group
    .command('edit <id>')
    .description('change a meter; its keys and settings change by importing it again')
    .option('--profile <id>')
    .option('--time-zone <zone>')
    .option('--link <link>')
    .option('--system-title <hex>')
    .option('--serial-number <text>')
    .option('--cell <name>')
    .option('--group <name>', 'replaces its groups (repeatable)', repeated)
    .option('--state <state>', 'active or retired')
    .action((id: string, { group: groups, ...edit }: { group?: string[] }) =>
      change('PATCH', path`/v1/meters/${id}`, { ...edit, groups }),
    );

  group
    .command('retire <id>')
    .description('stop collecting a meter, and keep its history')
    .action((id: string) => change('PATCH', path`/v1/meters/${id}`, { state: 'retired' }));

  group
    .command('replace <old> <new>')
    .description('retire a meter, and give its groups to the imported one fitted in its place')
    .option('--at <time>', 'when it was fitted (default: now)')
    .action((id: string, by: string, { at }: { at?: string }) =>
      change('POST', path`/v1/meters/${id}/replace`, { by, at }),
    );
};
