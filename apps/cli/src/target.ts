import { InputError } from '@meterhead/dlms';
import type { Command } from 'commander';

export interface Target {
  readonly meter?: string;
  readonly group?: string;
  readonly all?: true;
}

export function withTargetOptions(command: Command): Command {
  return command
    .option('--meter <id>', 'one meter')
    .option('--group <name>', 'every meter of a group')
    .option('--all', 'the whole fleet');
}

export function targetFrom({ meter, group, all }: Target): Target {
  if ([meter, group, all].filter((one) => one !== undefined).length === 1) {
    return { meter, group, all };
  }
  throw new InputError('invalid-target', 'Give exactly one of --meter, --group and --all.');
}
