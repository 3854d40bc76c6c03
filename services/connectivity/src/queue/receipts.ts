import type { Job } from '@meterhead/contracts';
import { DAY_MS, HOUR_MS } from '@meterhead/cosem';
import { Collection, Logger, startLoop, Store, type Loop, type Write } from '@meterhead/platform';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';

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
export class ReceiptSweeper implements OnApplicationBootstrap, OnModuleDestroy {
  private loop: Loop | undefined;

  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const step = (): Promise<boolean> => this.sweep();
    this.loop = startLoop({ name: 'Sweeping', intervalMs: HOUR_MS, logger: this.logger, step });
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
  }

  private async sweep(): Promise<boolean> {
    const old = { index: 'byDeadline', to: Date.now() - DAY_MS, limit: SWEEP_SIZE };
    const { items, next } = await this.store.page(receipts, old);
    await this.store.commit(items.map(({ id }) => receipts.delete(id)));
    return next !== null;
  }
}
