import { PRIORITY } from '@meterhead/contracts';
import { MINUTE_MS } from '@meterhead/cosem';
import { Collection, nextTime } from '@meterhead/platform';
import type { BatchRequest } from '../jobs/job-batches.js';

/** Runs operations on a group, or the whole fleet, at times of each meter's own zone. */
export interface Schedule {
  readonly id: string;
  readonly cron: string;
  readonly steps: readonly { readonly operation: string; readonly parameters: string }[];
  readonly group: string | null;
  readonly windowMinutes: number;
  readonly enabled: boolean;
  /** Times before this are not caught up on. */
  readonly changedAt: number;
  /** For each zone, the last time that has been fired. */
  readonly fired: readonly (readonly [zone: string, time: number])[];
}

export const schedules = new Collection<Schedule>('fleet.schedules');

const SCHEDULED_ATTEMPTS = 20;

/** However often a schedule fires, its jobs get this long to run. */
const SHORTEST_LIFE_MS = 15 * MINUTE_MS;

/**
 * The first time that a schedule has not fired in a zone, if that has come. After downtime one
 * firing stands for all that were missed, since reads go on from their high-water marks.
 */
export function dueTime(schedule: Schedule, zone: string, now: number): number | undefined {
  const fired = new Map(schedule.fired).get(zone) ?? 0;
  const next = nextTime(schedule.cron, zone, Math.max(fired, schedule.changedAt));
  return schedule.enabled && next !== undefined && next <= now ? next : undefined;
}

/** The batches of one firing. Their jobs try until the next firing's take over. */
export function firing(schedule: Schedule, zone: string, now: number): BatchRequest[] {
  const { id, cron, group, steps, windowMinutes } = schedule;
  const spreadMs = Math.round(windowMinutes * MINUTE_MS);
  const deadline = Math.max(nextTime(cron, zone, now) ?? 0, now + SHORTEST_LIFE_MS) + spreadMs;
  return steps.map((step) => ({
    ...step,
    target: { group: group ?? undefined, timeZone: zone },
    priority: PRIORITY.scheduled,
    origin: `schedule:${id}`,
    notBefore: now,
    spreadMs,
    deadline,
    maxAttempts: SCHEDULED_ATTEMPTS,
  }));
}
