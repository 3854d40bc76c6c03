import { fleetCalls, PRIORITY, type CommandJob, type CommandRequest } from '@meterhead/contracts';
import { ForbiddenError, passes, Serves, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { JobBatches } from './job-batches.js';
import { jobs, OPEN_STATES } from './job-record.js';

const COMMAND_ATTEMPTS = 6;

/** Runs what a billing system asks for as its caller's own request would run. */
@Controller()
export class CommandsController {
  constructor(
    private readonly store: Store,
    private readonly batches: JobBatches,
  ) {}

  @Serves(fleetCalls.submitCommand)
  async submit({ id, meter, operation, deadline, caller }: CommandRequest): Promise<string> {
    if (!passes(caller.role, ['operator'])) {
      throw new ForbiddenError(
        'forbidden',
        `This is open to operator, and ${caller.name} is ${caller.role}.`,
      );
    }
    const request = {
      target: { meter },
      operation,
      parameters: '{}',
      priority: PRIORITY.requested,
      origin: `mdm:${caller.name}`,
      notBefore: 0,
      deadline,
      maxAttempts: COMMAND_ATTEMPTS,
    };
    const idempotencyKey = JSON.stringify(['mdm', caller.name, id]);
    return (await this.batches.submit(request, idempotencyKey, caller)).id;
  }

  @Serves(fleetCalls.commandJob)
  async endedJob(batchId: string): Promise<CommandJob | null> {
    const [job] = (await this.store.page(jobs, { index: 'byBatch', equal: [batchId], limit: 1 }))
      .items;
    if (!job || OPEN_STATES.includes(job.state)) return null;
    return { id: job.id, state: job.state, error: job.error };
  }
}
