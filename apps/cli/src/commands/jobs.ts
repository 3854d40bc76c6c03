import { stringify } from 'yaml';
import { Api, path } from '../api.js';
import type { Register } from '../command.js';
import { jobColumns, type Job } from '../tables.js';

export const jobs: Register = (program, out) => {
  const group = program.command('jobs').description('follow and cancel jobs');

  group
    .command('list')
    .description('list jobs')
    .option('--meter <id>', 'those of one meter')
    .option('--batch <id>', 'those of one `run`')
    .option('--state <state>', 'such as queued, retrying, succeeded or failed')
    .action(async (filter: Record<string, string>) => {
      const listed = Api.fromEnvironment().list<Job>('/v1/jobs', filter);
      await out.table(listed, { id: (job) => job.id, ...jobColumns }, 'No jobs.');
    });

  group
    .command('show <id>')
    .description('show one job, with its parameters and its answer')
    .action(async (id: string) => {
      const job = await Api.fromEnvironment().get<Job>(path`/v1/jobs/${id}`);
      out.result(job, stringify(job).trimEnd());
    });

  group
    .command('cancel <id>')
    .description('cancel a job that has not begun')
    .option('--batch', 'the id is that of a batch: cancel all of its jobs')
    .action(async (id: string, { batch }: { batch?: true }) => {
      const route = batch ? path`/v1/job-batches/${id}/cancel` : path`/v1/jobs/${id}/cancel`;
      out.result(await Api.fromEnvironment().post(route), 'What has not begun will not run.');
    });
};
