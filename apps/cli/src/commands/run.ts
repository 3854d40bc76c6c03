import { MeterheadError } from '@meterhead/dlms';
import { Api } from '../api.js';
import { awaitedApproval, tally, waitForBatch, type Batch } from '../batches.js';
import { wholeNumber, type Register } from '../command.js';
import { parametersFrom, withParameterOptions, type ParameterOptions } from '../parameters.js';
import { jobColumns, type Job } from '../tables.js';
import { targetFrom, withTargetOptions, type Target } from '../target.js';

interface Options extends Target, ParameterOptions {
  readonly wait?: true;
  readonly at?: string;
  readonly deadline?: string;
  readonly attempts?: number;
  readonly idempotencyKey?: string;
}

/** A table lists every job of a batch up to this size, and of a larger one those that went wrong. */
const LISTED_IN_FULL = 20;

export const run: Register = (program, out) => {
  const command = program
    .command('run')
    .description('run an operation on meters; `meterhead profiles ID` lists the operations')
    .argument('<operation>', 'such as read-profile, read-events or disconnect');

  withParameterOptions(withTargetOptions(command))
    .option('--wait', 'wait for the jobs, and exit 1 unless all succeed')
    .option('--at <time>', 'do not start before this time')
    .option('--deadline <time>', 'do not start after this time (default: a day on)')
    .option('--attempts <n>', 'sessions to try for each meter (default: 6)', wholeNumber(1, 100))
    .option('--idempotency-key <key>', 'make it harmless to repeat this command')
    .action(async (operation: string, options: Options) => {
      const request = {
        ...targetFrom(options),
        operation,
        parameters: parametersFrom(options),
        notBefore: options.at,
        deadline: options.deadline,
        maxAttempts: options.attempts,
        idempotencyKey: options.idempotencyKey,
      };
      const api = Api.fromEnvironment();
      let batch = await api.post<Batch>('/v1/job-batches', request);
      const awaited = awaitedApproval(batch);
      if (awaited) out.note(awaited);
      if (options.wait) batch = await waitForBatch(api, batch, out);
      if (!batch.finished) {
        out.result(batch, `Follow it with: meterhead jobs list --batch ${batch.id}`);
        return;
      }

      const listed = api.list<Job>('/v1/jobs', { batch: batch.id });
      const inFull = out.json || batch.jobs <= LISTED_IN_FULL;
      await out.table(inFull ? listed : unsuccessful(listed), jobColumns);
      const skipped = batch.skipped > 0 ? `; ${batch.skipped} meters take no jobs` : '';
      const summary = `${operation}: ${tally(batch)}${skipped}.`;
      if (batch.states.succeeded !== batch.jobs) throw new MeterheadError('jobs-failed', summary);
      out.say(summary);
    });
};

async function* unsuccessful(jobs: AsyncIterable<Job>): AsyncGenerator<Job> {
  for await (const job of jobs) if (job.state !== 'succeeded') yield job;
}
