import type { Store } from '@meterhead/platform';
import { indexed, queues } from './meter-queue.js';

/** A job that waited at the backup may have run since, and a disconnect may have been reversed. */
export async function cancelWaitingJobs(store: Store): Promise<void> {
  for await (const page of store.scan(queues, { index: 'due' })) {
    await store.commit(
      page.map((queue) => {
        const jobs = queue.jobs.map((job) => ({ ...job, cancelled: true, dueAt: 0 }));
        return queues.put(indexed({ ...queue, jobs, lease: null }));
      }),
    );
  }
}
