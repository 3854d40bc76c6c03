import type { MeterRecord } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import { NotFoundError, Store } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { FIRST_PAGE, rosterId, rosters } from '../approvals/roster.js';
import { Inventory } from '../meters/inventory.js';
import { takesNoJobs, type JobBatch, type Target } from './job-batch.js';

export interface TargetPage {
  /** The meters that take jobs, and the number of those that do not. */
  readonly able: readonly MeterRecord[];
  readonly skipped: number;
  readonly next: string | null;
}

const METERS_PER_STEP = 100;

function sifted(meters: readonly MeterRecord[], next: string | null): TargetPage {
  const able = meters.filter((meter) => takesNoJobs(meter) === undefined);
  return { able, skipped: meters.length - able.length, next };
}

/** Finds the meters that a batch is for. */
@Injectable()
export class Targets {
  constructor(
    private readonly store: Store,
    private readonly inventory: Inventory,
  ) {}

  async check({ meter, group }: Target): Promise<void> {
    if (meter !== undefined) {
      const reason = takesNoJobs(await this.inventory.require(meter));
      if (reason) throw new InputError('takes-no-jobs', `Meter "${meter}" ${reason}.`);
    } else if ((await this.inventory.page({ group, limit: 1 })).items.length === 0) {
      const where = group === undefined ? 'The inventory' : `Group "${group}"`;
      throw new NotFoundError('no-meters', `${where} has no meters.`);
    }
  }

  async nextPage({ id, target, cursor, approval }: JobBatch): Promise<TargetPage> {
    if (!approval) return this.page(target, cursor);
    const page = await this.store.get(rosters, rosterId(id, cursor ?? FIRST_PAGE));
    return sifted(await this.inventory.find(page?.meterIds ?? [], []), page?.next ?? null);
  }

  async *pages(target: Target): AsyncGenerator<TargetPage> {
    let cursor: string | null = null;
    do {
      const page: TargetPage = await this.page(target, cursor);
      yield page;
      cursor = page.next;
    } while (cursor !== null);
  }

  private async page({ meter, group, timeZone }: Target, at: string | null): Promise<TargetPage> {
    const { items, next } =
      meter === undefined
        ? await this.inventory.page({ group, after: at ?? undefined, limit: METERS_PER_STEP })
        : { items: [await this.inventory.require(meter)], next: null };
    const inZone = items.filter((one) => one.timeZone === (timeZone ?? one.timeZone));
    return sifted(inZone, next);
  }
}
