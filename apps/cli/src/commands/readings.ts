import type { Command } from 'commander';
import { Api, type Query } from '../api.js';
import type { Register } from '../command.js';
import { eventColumns, readingColumns, type MeterEvent, type Reading } from '../tables.js';

export function withPeriodOptions(command: Command): Command {
  return command
    .option('--from <time>', 'from this time on, such as 2026-10-25T00:00:00Z')
    .option('--to <time>', 'up to but not including this time');
}

export const readings: Register = (program, out) => {
  withPeriodOptions(program.command('readings'))
    .description("show a meter's stored readings")
    .requiredOption('--meter <id>', 'the meter')
    .option('--series <name>', 'only one series, such as interval, billing or push')
    .option('--obis <code>', 'only one quantity, such as 1.8.0')
    .option('--all-versions', 'also the values that have since been corrected')
    .action(async (query: Query) => {
      const listed = Api.fromEnvironment().list<Reading>('/v1/readings', query);
      await out.table(listed, readingColumns, 'No readings.');
    });
};

export const events: Register = (program, out) => {
  withPeriodOptions(program.command('events'))
    .description("show a meter's stored events")
    .requiredOption('--meter <id>', 'the meter')
    .action(async (query: Query) => {
      const listed = Api.fromEnvironment().list<MeterEvent>('/v1/events', query);
      await out.table(listed, eventColumns, 'No events.');
    });
};
