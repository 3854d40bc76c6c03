import { topics, type Erasure } from '@meterhead/contracts';
import { Consume, daysAgo, Logger, purge, Settings, Store, Sweeper } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { receivedCounters } from '../decoding/replay-guard.js';
import { idOf, storedRules } from '../layouts/layout-store.js';
import { quarantined } from '../quarantine/quarantine.js';
import { pushSettings } from '../settings.js';
import { pushTraces, traceId } from './push-trace.js';

@Controller()
export class RetentionController extends Sweeper {
  constructor(
    private readonly store: Store,
    private readonly settings: Settings,
    logger: Logger,
  ) {
    super(logger);
  }

  @Consume(topics.erasures)
  async erase(erasures: Erasure[]): Promise<void> {
    const erased = new Set(erasures.map(({ meterId }) => meterId));
    for (const owner of erased) {
      await purge(this.store, pushTraces, {
        from: traceId(owner, ''),
        to: traceId(owner, '\uFFFF'),
      });
      await purge(this.store, quarantined, { index: 'byMeter', equal: [owner] });
      const scopes = ['meter', 'learned'] as const;
      await this.store.commit(scopes.map((scope) => storedRules.delete(idOf({ scope, owner }))));
    }
    // The id of a counter is that of a key, a slash, and the meter's.
    await purge(this.store, receivedCounters, {}, ({ id }) =>
      erased.has(id.slice(id.indexOf('/') + 1)) ? [receivedCounters.delete(id)] : [],
    );
  }

  protected sweep(signal: AbortSignal): Promise<void> {
    const to = daysAgo(this.settings.read(pushSettings).METERHEAD_KEEP_PUSH_TRACES_DAYS);
    return purge(this.store, pushTraces, { index: 'byTime', to, signal });
  }
}
