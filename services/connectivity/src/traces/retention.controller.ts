import { topics, type Erasure } from '@meterhead/contracts';
import { Consume, daysAgo, Logger, purge, Settings, Store, Sweeper } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { queues } from '../queue/meter-queue.js';
import { connectivitySettings } from '../settings.js';
import { memories } from '../visit/findings.js';
import { traces } from './recorder.js';

@Controller()
export class RetentionController extends Sweeper {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    logger: Logger,
  ) {
    super(logger);
  }

  /** With its queue gone, a session that is still under way can commit nothing more. */
  @Consume(topics.erasures)
  async erase(erasures: Erasure[]): Promise<void> {
    for (const { meterId } of erasures) {
      await this.store.commit([queues.delete(meterId), memories.delete(meterId)]);
      await purge(this.store, traces, { index: 'byMeter', equal: [meterId] });
    }
  }

  protected sweep(signal: AbortSignal): Promise<void> {
    const to = daysAgo(this.settings.read(connectivitySettings).METERHEAD_KEEP_JOB_TRACES_DAYS);
    return purge(this.store, traces, { index: 'byTime', to, signal });
  }
}
