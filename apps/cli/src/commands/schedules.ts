import { InputError } from '@meterhead/dlms';
import { Api, path } from '../api.js';
import { wholeNumber, type Register } from '../command.js';
import type { Columns } from '../output.js';
import { parametersFrom, withParameterOptions, type ParameterOptions } from '../parameters.js';

interface Schedule {
  readonly id: string;
  readonly cron: string;
  readonly steps: readonly { readonly operation: string }[];
  readonly group: string | null;
  readonly windowMinutes: number;
  readonly enabled: boolean;
  readonly lastFiredAt: string | null;
  readonly nextAt: string | null;
}

interface SetOptions extends ParameterOptions {
  readonly cron: string;
  readonly group?: string;
  readonly window?: number;
  readonly paused?: true;
}

const columns: Columns<Schedule> = {
  name: (schedule) => schedule.id,
  cron: (schedule) => schedule.cron,
  operations: (schedule) => schedule.steps.map(({ operation }) => operation).join(', '),
  group: (schedule) => schedule.group ?? '(all)',
  window: (schedule) => `${schedule.windowMinutes} min`,
  last: (schedule) => schedule.lastFiredAt,
  next: (schedule) => (schedule.enabled ? schedule.nextAt : 'paused'),
};

export const schedules: Register = (program, out) => {
  const group = program.command('schedules').description('collect unattended');

  withParameterOptions(group.command('set <name> <operations...>'))
    .description('add or change a schedule; its operations share one session with each meter')
    .requiredOption('--cron <line>', `such as "5 */4 * * *", in each meter's own zone`)
    .option('--group <name>', 'only this group (default: the whole fleet)')
    .option('--window <minutes>', 'spread the meters over this long', wholeNumber(0, 1440))
    .option('--paused', 'keep it, but do not fire it')
    .action(async (name: string, operations: string[], options: SetOptions) => {
      const parameters = parametersFrom(options);
      if (operations.length > 1 && Object.keys(parameters).length > 0) {
        throw new InputError('invalid-parameters', 'Give parameters with only one operation.');
      }
      const body = {
        cron: options.cron,
        steps: operations.map((operation) => ({ operation, parameters })),
        group: options.group,
        windowMinutes: options.window,
        enabled: !options.paused,
      };
      const route = path`/v1/schedules/${name}`;
      await out.table(
        [await Api.fromEnvironment().json<Schedule>('PUT', route, { body })],
        columns,
      );
    });

  group
    .command('list')
    .description('list schedules')
    .action(async () => {
      const listed = await Api.fromEnvironment().get<Schedule[]>('/v1/schedules');
      await out.table(listed, columns, 'No schedules.');
    });

  group
    .command('remove <name>')
    .description('remove a schedule')
    .action(async (name: string) => {
      await Api.fromEnvironment().json('DELETE', path`/v1/schedules/${name}`);
      out.result({ removed: name }, 'Removed.');
    });
};
