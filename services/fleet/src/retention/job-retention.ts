import {
  daysAgo,
  daysSetting,
  defineSettings,
  Logger,
  purge,
  Settings,
  Store,
  Sweeper,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { deleteRoster } from '../approvals/roster.js';
import { jobBatches } from '../jobs/job-batch.js';
import { idempotencyKeys } from '../jobs/job-batches.js';
import { jobs } from '../jobs/job-record.js';

export const retentionSettings = defineSettings({
  METERHEAD_KEEP_JOBS_DAYS: daysSetting
    .default(90)
    .describe(
      'How long batches, their jobs and their idempotency keys outlive their deadline. 0 is for ever.',
    ),
});

@Injectable()
export class JobRetention extends Sweeper {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    logger: Logger,
  ) {
    super(logger);
  }

  /** No job runs after its deadline, so all that goes has ended. */
  protected async sweep(signal: AbortSignal): Promise<void> {
    const days = this.settings.read(retentionSettings).METERHEAD_KEEP_JOBS_DAYS;
    if (days === 0) return;
    const oldest = daysAgo(days);
    // Keys go first, so that none is left to name a batch that is gone.
    for await (const keys of this.store.scan(idempotencyKeys)) {
      signal.throwIfAborted();
      const batches = await this.store.getMany(
        jobBatches,
        keys.map(({ batchId }) => batchId),
      );
      const stale = keys.filter(({ batchId }) => (batches.get(batchId)?.deadline ?? 0) < oldest);
      await this.store.commit(stale.map(({ id }) => idempotencyKeys.delete(id)));
    }
    // The ids of batches are in order of their creation.
    for await (const page of this.store.scan(jobBatches)) {
      for (const { id } of page.filter(({ deadline }) => deadline < oldest)) {
        await purge(this.store, jobs, { index: 'byBatch', equal: [id], signal });
        await deleteRoster(this.store, id);
        await this.store.commit([jobBatches.delete(id)]);
      }
      if (page.some(({ createdAt }) => createdAt >= oldest)) return;
    }
  }
}
