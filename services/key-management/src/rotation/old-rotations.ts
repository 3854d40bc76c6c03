import { daysAgo, Logger, purge, Store, Sweeper } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { members, rotations } from './rotation.js';

const DAYS_KEPT = 90;

@Injectable()
export class OldRotations extends Sweeper {
  constructor(
    private readonly store: Store,
    logger: Logger,
  ) {
    super(logger);
  }

  protected async sweep(signal: AbortSignal): Promise<void> {
    for await (const old of this.store.scan(rotations, {
      index: 'byAge',
      to: daysAgo(DAYS_KEPT),
    })) {
      for (const { id } of old) {
        await purge(this.store, members, { index: 'byRotation', equal: [id], signal });
        await this.store.commit([rotations.delete(id)]);
      }
    }
  }
}
