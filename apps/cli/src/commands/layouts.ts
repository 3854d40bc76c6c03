import { InputError } from '@meterhead/dlms';
import type { PushRules } from '@meterhead/profiles';
import type { Command } from 'commander';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';

interface Owned extends PushRules {
  readonly scope: string;
  readonly owner: string;
}

interface Whose {
  readonly meter?: string;
  readonly profile?: string;
  readonly learned?: string;
}

const withOwner = (command: Command): Command =>
  command
    .option('--meter <id>', 'of this meter')
    .option('--profile <id>', 'of every meter of this family');

const LEARNED = ['--learned <id>', 'that learn-push-layouts read from this meter'] as const;

function routeOf(whose: Whose): string {
  const [given, another] = Object.entries(whose) as [string, string][];
  if (given && !another) return path`/v1/push-layouts/${given[0]}/${given[1]}`;
  throw new InputError('invalid-selection', 'Name one owner, such as --meter ID or --profile ID.');
}

export const layouts: Register = (program, out) => {
  const group = program
    .command('layouts')
    .description('OBIS codes and scalers for pushes that lack them');

  group
    .command('list', { isDefault: true })
    .description('list stored layouts')
    .action(async () => {
      await out.table(
        Api.fromEnvironment().list<Owned>('/v1/push-layouts'),
        {
          scope: (one) => one.scope,
          owner: (one) => one.owner,
          layouts: (one) => one.layouts.map(({ name }) => name).join(', '),
          scalers: (one) => one.scalers.length,
        },
        'No layouts are stored.',
      );
    });

  withOwner(group.command('show'))
    .description('print layouts in the form that set reads')
    .option(...LEARNED)
    .action(async (whose: Whose) => {
      const { stringify } = await import('yaml');
      const owned = await Api.fromEnvironment().get<Owned>(routeOf(whose));
      out.result(owned, stringify({ layouts: owned.layouts, scalers: owned.scalers }).trimEnd());
    });

  withOwner(group.command('set <file>'))
    .description('replace layouts with those of a YAML or JSON file')
    .action(async (file: string, whose: Whose) => {
      const { readPushRules } = await import('../push-rules-file.js');
      const body = await readPushRules(file);
      const owned = await Api.fromEnvironment().json<Owned>('PUT', routeOf(whose), { body });
      const counts = `${owned.layouts.length} layouts and ${owned.scalers.length} scalers`;
      out.result(
        owned,
        `Stored ${counts}. \`meterhead quarantine replay\` applies them to waiting pushes.`,
      );
    });

  withOwner(group.command('remove'))
    .description('remove layouts')
    .option(...LEARNED)
    .action(async (whose: Whose) => {
      out.result(await Api.fromEnvironment().json<Owned>('DELETE', routeOf(whose)), 'Removed.');
    });
};
