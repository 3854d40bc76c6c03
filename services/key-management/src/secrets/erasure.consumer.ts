import { topics, type Erasure } from '@meterhead/contracts';
import { Consume, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { keyRings } from './key-ring.js';

@Controller()
export class ErasureConsumer {
  constructor(private readonly store: Store) {}

  /** Counters stay: they name no meter, and the same key may come back. */
  @Consume(topics.erasures)
  async erase(erasures: Erasure[]): Promise<void> {
    for (const { meterId, time } of erasures) {
      const ring = await this.store.get(keyRings, meterId);
      const isImportedAgain = ring?.secrets.some(({ since }) => since > time);
      if (ring && !isImportedAgain) await this.store.commit([keyRings.delete(meterId)]);
    }
  }
}
