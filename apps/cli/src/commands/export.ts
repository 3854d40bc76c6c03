import { Option } from 'commander';
import { Api, type Query } from '../api.js';
import type { Register } from '../command.js';
import { writeWhole } from '../files.js';
import { targetFrom, withTargetOptions, type Target } from '../target.js';
import { withPeriodOptions } from './readings.js';

type Options = Target & Query & { readonly out: string };

export async function download(api: Api, query: Query, file: string): Promise<void> {
  const { body } = await api.request('GET', '/v1/exports/readings', { query });
  await writeWhole(file, body ?? []);
}

export const exportReadings: Register = (program, out) => {
  withPeriodOptions(withTargetOptions(program.command('export')))
    .description('write readings to a file, which appears whole or not at all')
    .addOption(new Option('--format <format>').choices(['csv', 'jsonl']).default('csv'))
    .option('--series <name>', 'only one series, such as interval')
    .option('--out <file>', 'the file to write, or - for standard output', '-')
    .action(async (options: Options) => {
      targetFrom(options);
      const { out: file, all, ...query } = options;
      await download(Api.fromEnvironment(), query, file);
      if (file !== '-') out.result({ file }, `Wrote ${file}.`);
    });
};
