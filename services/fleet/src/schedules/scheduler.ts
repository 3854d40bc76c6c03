import { SECOND_MS } from '@meterhead/cosem';
import { BackgroundWork, Logger, retryOnConflict, Store, type Stored } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { JobBatches } from '../jobs/job-batches.js';
import { zones } from '../meters/inventory.js';
import { dueTime, firing, schedules, type Schedule } from './schedule.js';

const TICK_MS = SECOND_MS;
const MAX_ZONES = 1000;
export const MAX_SCHEDULES = 1000;

/** Fires schedules. The mark of a firing and its batches are one commit, so only one replica can. */
@Injectable()
export class Scheduler extends BackgroundWork {
  constructor(
    private readonly store: Store,
    private readonly batches: JobBatches,
    logger: Logger,
  ) {
    super({ name: 'Scheduling', intervalMs: TICK_MS, logger });
  }

  protected step(): Promise<boolean> {
    return retryOnConflict(() => this.tick());
  }

  async zoneNames(): Promise<string[]> {
    return (await this.store.page(zones, { limit: MAX_ZONES })).items.map(({ id }) => id);
  }

  private async tick(): Promise<boolean> {
    const { items } = await this.store.page(schedules, { limit: MAX_SCHEDULES });
    const names = items.length > 0 ? await this.zoneNames() : [];
    for (const schedule of items) await this.fire(schedule, names);
    return false;
  }

  private async fire(schedule: Stored<Schedule>, names: readonly string[]): Promise<void> {
    const now = Date.now();
    const due = names.filter((zone) => dueTime(schedule, zone, now) !== undefined);
    if (due.length === 0) return;
    const fired = [...new Map([...schedule.fired, ...due.map((zone) => [zone, now] as const)])];
    const requests = due.flatMap((zone) => firing(schedule, zone, now));
    await this.batches.start(requests, [schedules.save({ ...schedule, fired }, schedule)]);
  }
}
