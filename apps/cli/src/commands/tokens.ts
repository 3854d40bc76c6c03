import { Api, path } from '../api.js';
import { wholeNumber, type Register } from '../command.js';
import { printable, type Columns } from '../output.js';

interface Token {
  readonly id: string;
  readonly name: string;
  readonly role: string;
  readonly state: string;
  readonly createdBy: string;
  readonly expiresAt: string;
}

const columns: Columns<Token> = {
  id: (token) => token.id,
  name: (token) => token.name,
  role: (token) => token.role,
  state: (token) => token.state,
  'made by': (token) => token.createdBy,
  expires: (token) => token.expiresAt,
};

export const tokens: Register = (program, out) => {
  const group = program.command('tokens').description('give and take away access to the API');

  group
    .command('create <name>')
    .description('make a token for a person or a system, and print it this once')
    .requiredOption(
      '--role <role>',
      'viewer, operator, security-officer, admin or billing-consumer',
    )
    .option('--days <n>', 'until it expires (default: 90)', wholeNumber(1, 730))
    .action(async (name: string, options: { role: string; days?: number }) => {
      const api = Api.fromEnvironment();
      const made = await api.post<Token & { token: string }>('/v1/tokens', { name, ...options });
      out.result(made, made.token);
      if (!out.json) out.note(`Its id is ${made.id}, and it expires at ${made.expiresAt}.`);
    });

  group
    .command('list')
    .description('list tokens')
    .action(() =>
      out.table(Api.fromEnvironment().list<Token>('/v1/tokens'), columns, 'No tokens.'),
    );

  group
    .command('revoke <id>')
    .description('end a token')
    .action(async (id: string) => {
      const token = await Api.fromEnvironment().json<Token>('DELETE', path`/v1/tokens/${id}`);
      out.result(token, `Within 5 seconds no service will accept this token of ${token.name}.`);
    });

  group
    .command('whoami')
    .description('say whose METERHEAD_TOKEN is')
    .action(async () => {
      const me = await Api.fromEnvironment().get<Pick<Token, 'name' | 'role'>>('/v1/me');
      out.result(me, `${printable(me.name)}, as ${me.role}`);
    });
};
