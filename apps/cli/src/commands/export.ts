import { Option, type Command } from 'commander';
import { Api, path, type Query } from '../api.js';
import { wholeNumber, type Register } from '../command.js';
import { writeWhole } from '../files.js';
import { printable, type Columns } from '../output.js';
import { targetFrom, withTargetOptions, type Target } from '../target.js';
import { withPeriodOptions } from './readings.js';

type Options = Target & Query & { readonly out: string };

interface Report {
  readonly records: number;
  readonly omitted: number;
  readonly omissions: readonly { what: string; reason: string; count: number }[];
}

interface Total {
  readonly start: string;
  readonly obis: string;
  readonly value: string;
  readonly unit: string;
  readonly complete: boolean;
  readonly quality: readonly string[];
}

export async function download(api: Api, query: Query, file: string): Promise<Report> {
  const { body, headers } = await api.request('GET', '/v1/exports/readings', { query });
  await writeWhole(file, body ?? []);
  return api.get(path`/v1/exports/reports/${headers.get('meterhead-report') ?? ''}`);
}

const estimateOption = (): Option =>
  new Option('--estimate <intervals>', 'spread consumption over gaps up to this long').argParser(
    wholeNumber(0, 96),
  );

/** The options that a one-off export and a subscription share. */
export function withShapeOptions(command: Command): Command {
  const format = new Option('--format <format>').choices(['csv', 'jsonl', 'cim', 'espi']);
  const content = new Option('--content <content>', 'as stored, derived from that, or events');
  return command
    .addOption(format.default('csv'))
    .addOption(content.choices(['readings', 'consumption', 'events']).default('readings'))
    .option('--series <name>', 'only one series, such as interval')
    .option('--obis <codes>', 'only these quantities, such as 1.8.0,2.8.0')
    .option('--events <names>', 'only these events, such as power-down,power-up')
    .addOption(estimateOption())
    .option('--apply-ratios', 'multiply readings by the CT and VT ratios, as consumption always is')
    .option('--envelope', 'wrap CIM in an IEC 61968-100 message');
}

export const exportReadings: Register = (program, out) => {
  withShapeOptions(withPeriodOptions(withTargetOptions(program.command('export'))))
    .description('write readings, consumption or events to a file, whole or not at all')
    .option('--out <file>', 'the file to write, or - for standard output', '-')
    .action(async (options: Options) => {
      targetFrom(options);
      const { out: file, all, ...query } = options;
      const report = await download(Api.fromEnvironment(), query, file);
      for (const { what, reason, count } of report.omissions) {
        out.note(printable(`Left out ${count} of ${what}: ${reason}.`));
      }
      if (file !== '-')
        out.result({ file, ...report }, `Wrote ${report.records} records to ${file}.`);
    });
};

const totalColumns: Columns<Total> = {
  start: (total) => total.start,
  obis: (total) => total.obis,
  value: (total) => total.value,
  unit: (total) => total.unit,
  quality: ({ complete, quality }) => [...(complete ? [] : ['incomplete']), ...quality].join(' '),
};

export const totals: Register = (program, out) => {
  withPeriodOptions(program.command('totals'))
    .description("total a meter's consumption by its local hours, days or months")
    .requiredOption('--meter <id>', 'the meter')
    .addOption(new Option('--per <period>').choices(['hour', 'day', 'month']).default('day'))
    .option('--series <name>', 'the series to derive it from')
    .option('--obis <code>', 'only one quantity, such as 1.8.0')
    .addOption(estimateOption())
    .action(async (query: Query) => {
      const listed = Api.fromEnvironment().list<Total>('/v1/readings/totals', query);
      await out.table(listed, totalColumns, 'No consumption.');
    });
};
