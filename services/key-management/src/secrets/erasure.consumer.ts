import { topics, type Erasure } from '@meterhead/contracts';
import { Consume, purge, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { certificates } from '../certificates/records.js';
import { policyAttempts } from '../rotation/policy.js';
import { members } from '../rotation/rotation.js';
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
      if (isImportedAgain) continue;
      await purge(this.store, members, { index: 'byMeter', equal: [meterId] });
      await purge(this.store, certificates, { index: 'byMeter', equal: [meterId] });
      await this.store.commit([keyRings.delete(meterId), policyAttempts.delete(meterId)]);
    }
  }
}
