import { defineCall } from '../call.js';
import type { Job } from '../messages.js';

export const connectivityCalls = {
  /** Each job that has not begun ends as cancelled, on the topic of job results. */
  cancelJobs: defineCall<readonly Job[], null>({
    service: 'connectivity',
    name: 'cancel-jobs',
    callers: ['fleet', 'firmware'],
  }),
};
