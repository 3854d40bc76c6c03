import type { RawPush } from '@meterhead/contracts';
import {
  BackgroundWork,
  Collection,
  Logger,
  NotFoundError,
  Settings,
  Store,
  type Page,
  type PageQuery,
  type Write,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { pushSettings } from '../settings.js';

export const REASONS = [
  'unknown-meter',
  'key-missing',
  'tampered',
  'under-protected',
  'replayed',
  'incomplete',
  'damaged',
  'not-understood',
  'partly-understood',
] as const;

export type Reason = (typeof REASONS)[number];

export interface Rejection {
  readonly push: RawPush;
  readonly meterId?: string;
  readonly reason: Reason;
  readonly message: string;
}

/** Its id is that of the push, so a redelivery adds nothing. */
export interface QuarantinedPush {
  readonly id: string;
  readonly receivedAt: number;
  readonly meterId: string | null;
  readonly reason: Reason;
  readonly message: string;
  readonly push: RawPush;
}

export const quarantined = new Collection<QuarantinedPush>('push-ingestion.quarantine', {
  byTime: ['receivedAt'],
  byReason: ['reason', 'receivedAt'],
  byMeter: ['meterId', 'receivedAt'],
});

export function quarantine({ push, meterId, reason, message }: Rejection): Write {
  const { id, receivedAt } = push;
  return quarantined.put({ id, receivedAt, meterId: meterId ?? null, reason, message, push });
}

export interface QuarantineQuery extends PageQuery {
  readonly reason?: Reason;
  readonly meter?: string;
}

const TRIM_INTERVAL_MS = 2000;
const TRIM_BATCH = 1000;

/** Each reason has its own bound, so a flood of junk cannot push out what is worth replaying. */
@Injectable()
export class Quarantine extends BackgroundWork {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    private readonly logger: Logger,
  ) {
    super({ name: 'Trimming the quarantine', intervalMs: TRIM_INTERVAL_MS, logger });
  }

  protected step(): Promise<boolean> {
    return this.trim(this.settings.read(pushSettings).METERHEAD_QUARANTINE_SIZE);
  }

  /** Oldest first. With both filters, a page may be short and still have a next. */
  async list({ reason, meter, limit, after }: QuarantineQuery): Promise<Page<QuarantinedPush>> {
    const filter = meter ?? reason;
    const index = filter === undefined ? 'byTime' : meter === undefined ? 'byReason' : 'byMeter';
    const equal = filter === undefined ? [] : [filter];
    const { items, next } = await this.store.page(quarantined, { index, equal, limit, after });
    return { items: items.filter((item) => item.reason === (reason ?? item.reason)), next };
  }

  async find(id: string): Promise<QuarantinedPush> {
    const found = await this.store.get(quarantined, id);
    if (found) return found;
    throw new NotFoundError('unknown-push', `No push ${JSON.stringify(id)} is in quarantine.`);
  }

  async discard(id: string): Promise<QuarantinedPush> {
    const found = await this.find(id);
    await this.store.commit([quarantined.delete(id)]);
    return found;
  }

  private async trim(size: number): Promise<boolean> {
    if ((await this.store.count(quarantined)) <= size) return false;
    let more = false;
    for (const reason of REASONS) {
      const range = { index: 'byReason', equal: [reason] };
      const excess = (await this.store.count(quarantined, range)) - size;
      if (excess <= 0) continue;
      const { items } = await this.store.page(quarantined, {
        ...range,
        limit: Math.min(excess, TRIM_BATCH),
      });
      await this.store.commit(items.map(({ id }) => quarantined.delete(id)));
      const message =
        'The oldest quarantined pushes were dropped: METERHEAD_QUARANTINE_SIZE is reached.';
      this.logger.warn({ reason, dropped: items.length }, message);
      more ||= excess > TRIM_BATCH;
    }
    return more;
  }
}
