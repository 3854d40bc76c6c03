import { Gauges, Store } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { jobBatches } from './jobs/job-batch.js';

@Injectable()
export class FleetMetrics {
  constructor(store: Store, gauges: Gauges) {
    gauges.add({
      name: 'meterhead.approvals.pending',
      description: 'Batches that wait for a second person.',
      read: async () => [[await store.count(jobBatches, { index: 'pending' })]],
    });
  }
}
