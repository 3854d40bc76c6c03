import { topics, type Erasure } from '@meterhead/contracts';
import { Consume, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { meterFirmware } from './eligibility.js';

@Controller()
export class ErasureConsumer {
  constructor(private readonly store: Store) {}

  /** The meter stays a member of its campaigns, whose counts and thresholds rest on their members. */
  @Consume(topics.erasures)
  async erase(erasures: Erasure[]): Promise<void> {
    const ids = new Set(erasures.map(({ meterId }) => meterId));
    await this.store.commit([...ids].map((id) => meterFirmware.delete(id)));
  }
}
