import { createHash } from 'node:crypto';
import { PRIORITY, topicOfJob, type Job, type MeterRecord } from '@meterhead/contracts';
import { failureOf } from '@meterhead/dlms';
import { announce, Collection, type Identity, type Write } from '@meterhead/platform';
import { prepareOperation, profileOf } from '@meterhead/profiles';
import { parseLink } from '@meterhead/transport';
import { jobs, queued } from './job-record.js';

/** With neither field, the whole fleet. */
export interface Target {
  readonly meter?: string;
  readonly group?: string;
  /** Narrows the others to the meters of one zone. */
  readonly timeZone?: string;
}

type Shared = 'operation' | 'parameters' | 'priority' | 'origin' | 'deadline' | 'maxAttempts';

/** One operation for one meter or many. It becomes a job for each, a page of meters at a time. */
export interface JobBatch extends Pick<Job, Shared | 'createdAt' | 'notBefore'> {
  readonly id: string;
  readonly target: Target;
  /** Who asked, unless a schedule or a service did. */
  readonly requestedBy?: Identity;
  /** Each meter starts at a time of its own within this long after `notBefore`. */
  readonly spreadMs?: number;
  readonly jobs: number;
  /** Meters of the target that take no jobs, as they only push or are not active. */
  readonly skipped: number;
  /** The time of its creation until every job is made, then null. */
  readonly expandingSince: number | null;
  readonly cursor: string | null;
}

export const jobBatches = new Collection<JobBatch>('fleet.job-batches', {
  expanding: ['expandingSince'],
});

const SEQUENCE_DIGITS = 7;

/** Why a meter takes no jobs, if it does not. */
export function takesNoJobs({ state, link }: MeterRecord): string | undefined {
  if (state !== 'active') return `is ${state}`;
  return parseLink(link).kind === 'push' ? 'only pushes' : undefined;
}

/** The same for every batch, so that a meter's scheduled jobs fall together and share a session. */
function offsetOf({ id }: MeterRecord, spreadMs = 0): number {
  if (spreadMs === 0) return 0;
  return Math.floor((createHash('sha256').update(id).digest().readUInt32BE() / 2 ** 32) * spreadMs);
}

/** Records and announces a batch's next job. One that the meter cannot do fails at once. */
export function jobWrites(batch: JobBatch, meter: MeterRecord, sequence: number): Write[] {
  const { operation, parameters, origin, createdAt, deadline, maxAttempts } = batch;
  const job: Job = {
    id: `${batch.id}.${String(sequence).padStart(SEQUENCE_DIGITS, '0')}`,
    meterId: meter.id,
    priority: batch.priority,
    operation,
    parameters,
    origin,
    createdAt,
    notBefore: batch.notBefore + offsetOf(meter, batch.spreadMs),
    deadline,
    maxAttempts,
  };
  try {
    const prepared = prepareOperation(profileOf(meter), operation, JSON.parse(parameters));
    const ready = prepared.operation.urgent ? { ...job, priority: PRIORITY.urgent } : job;
    return [jobs.put(queued(ready, batch.id)), announce(topicOfJob(ready), ready)];
  } catch (error) {
    return [jobs.put({ ...queued(job, batch.id), state: 'failed', error: failureOf(error) })];
  }
}
