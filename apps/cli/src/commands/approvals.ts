import { stringify } from 'yaml';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import type { Columns } from '../output.js';

interface Approval {
  readonly id: string;
  readonly operation: string;
  readonly meters: number;
  readonly origin: string;
  readonly state: string;
  readonly decidedBy: string | null;
  readonly deadline: string;
}

const columns: Columns<Approval> = {
  id: (approval) => approval.id,
  operation: (approval) => approval.operation,
  meters: (approval) => approval.meters,
  'asked by': (approval) => approval.origin,
  state: (approval) => approval.state,
  'decided by': (approval) => approval.decidedBy,
  deadline: (approval) => approval.deadline,
};

const verdicts = {
  approve: "let another person's batches run",
  reject: 'end batches without running them',
};

export const approvals: Register = (program, out) => {
  const group = program
    .command('approvals')
    .description('decide on batches that could cut the supply of many meters');

  group
    .command('list')
    .description('list the batches that wait')
    .option('--all', 'also those that have been decided')
    .action(async ({ all }: { all?: true }) => {
      const query = all ? {} : { state: 'pending' };
      const listed = Api.fromEnvironment().list<Approval>('/v1/approvals', query);
      await out.table(listed, columns, 'Nothing waits for approval.');
    });

  group
    .command('show <id>')
    .description('show what a batch would do')
    .option('--meters', 'list its meters instead')
    .action(async (id: string, { meters }: { meters?: true }) => {
      const api = Api.fromEnvironment();
      if (meters) {
        const listed = api.list<{ id: string }>(path`/v1/approvals/${id}/meters`);
        await out.table(listed, { meter: (meter) => meter.id });
        return;
      }
      const approval = await api.get<Approval>(path`/v1/approvals/${id}`);
      out.result(approval, stringify(approval).trimEnd());
    });

  for (const [verdict, description] of Object.entries(verdicts)) {
    group
      .command(`${verdict} <ids...>`)
      .description(description)
      .option('--note <text>', 'say why')
      .action(async (ids: string[], { note }: { note?: string }) => {
        const api = Api.fromEnvironment();
        for (const id of ids) {
          const decided = await api.post<Approval>(path`/v1/approvals/${id}/${verdict}`, { note });
          out.result(decided, `${id}: ${decided.operation} is ${decided.state}.`);
        }
      });
  }
};
