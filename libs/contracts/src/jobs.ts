import type { Job } from './messages.js';
import { topics, type Topic } from './topics.js';

/** Lower runs first. */
export const PRIORITY = { urgent: 0, requested: 1, scheduled: 2, background: 3 } as const;

/** Urgent jobs have a topic of their own, so that no backlog stands before them. */
export function topicOfJob({ priority }: Job): Topic<Job> {
  return priority === PRIORITY.urgent ? topics.urgentJobs : topics.jobs;
}
