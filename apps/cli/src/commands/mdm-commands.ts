import { Argument } from 'commander';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import type { Columns } from '../output.js';

interface MdmCommand {
  readonly id: string;
  readonly meterId: string;
  readonly action: string;
  readonly state: string;
  readonly error: { readonly message: string } | null;
}

type SendOptions = Partial<Record<'meter' | 'id' | 'deadline' | 'callback' | 'secret', string>>;

const columns: Columns<MdmCommand> = {
  id: (command) => command.id,
  meter: (command) => command.meterId,
  action: (command) => command.action,
  state: (command) => command.state,
  error: (command) => command.error?.message,
};

export const mdmCommands: Register = (program, out) => {
  const group = program.command('commands').description('send commands as a billing system does');

  group
    .command('send')
    .description('read, disconnect or reconnect a meter, and be called back')
    .addArgument(new Argument('<action>').choices(['read', 'disconnect', 'reconnect']))
    .requiredOption('--meter <id>', 'the meter')
    .option('--id <id>', 'your own id, which makes a repeat harmless')
    .option('--deadline <time>', 'it does not run after this (default: in an hour)')
    .option('--callback <url>', 'where the outcome goes')
    .option('--secret <name>', 'the name of the secret that signs it')
    .action(async (action: string, { callback: url, secret, ...rest }: SendOptions) => {
      const body = { ...rest, action, callback: url === undefined ? undefined : { url, secret } };
      await out.table(
        [await Api.fromEnvironment().post<MdmCommand>('/v1/commands', body)],
        columns,
      );
    });

  group
    .command('show <id>')
    .description('show how a command stands')
    .action(async (id: string) => {
      await out.table(
        [await Api.fromEnvironment().get<MdmCommand>(path`/v1/commands/${id}`)],
        columns,
      );
    });
};
