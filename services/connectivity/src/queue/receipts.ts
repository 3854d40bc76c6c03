import type { Job } from '@meterhead/contracts';
import { DAY_MS, HOUR_MS } from '@meterhead/cosem';
import { BackgroundWork, Collection, Logger, Store, type Write } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';

/** Proof that the job with this id has been taken in, so that a second delivery is dropped. */
export const receipts = new Collection<{ id: string; deadline: number }>('connectivity.receipts', {
  byDeadline: ['deadline'],
});

export function receiptFor({ id, deadline }: Job): Write {
  return receipts.save({ id, deadline }, undefined);
}

const SWEEP_SIZE = 1000;

/** Past its deadline a job cannot run, however often it comes, so its receipt can go. */
@Injectable()
export class ReceiptSweeper extends BackgroundWork {
  constructor(
    private readonly store: Store,
    logger: Logger,
  ) {
    super({ name: 'Sweeping', intervalMs: HOUR_MS, logger });
  }

  protected async step(): Promise<boolean> {
    const old = { index: 'byDeadline', to: Date.now() - DAY_MS, limit: SWEEP_SIZE };
    const { items, next } = await this.store.page(receipts, old);
    await this.store.commit(items.map(({ id }) => receipts.delete(id)));
    return next !== null;
  }
}
