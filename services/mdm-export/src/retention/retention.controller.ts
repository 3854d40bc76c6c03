import { topics, type Erasure } from '@meterhead/contracts';
import { DAY_MS, MINUTE_MS } from '@meterhead/cosem';
import {
  Bus,
  Calls,
  Consume,
  daysAgo,
  Logger,
  purge,
  Settings,
  Store,
  Sweeper,
  UnavailableError,
} from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { commands } from '../commands/command.js';
import { coverages } from '../completeness/coverage.js';
import { idRange, idsUnder } from '../document-id.js';
import { events } from '../events/event.js';
import { reports } from '../exports/report.js';
import { metersOf } from '../meter-query.js';
import { buckets } from '../readings/bucket.js';
import { mdmSettings } from '../settings.js';
import { batches, forgetBatch } from '../subscriptions/batch.js';
import { changes } from '../subscriptions/changes.js';
import { subscriptions } from '../subscriptions/subscription.js';

const cutOff = (days: number): number => (days === 0 ? 0 : daysAgo(days));

@Controller()
export class RetentionController extends Sweeper {
  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
    private readonly calls: Calls,
    private readonly settings: Settings,
    logger: Logger,
  ) {
    super(logger);
  }

  @Consume(topics.erasures)
  async erase(erasures: Erasure[]): Promise<void> {
    await this.storeWhatIsOnItsWay();
    const { store } = this;
    const erased = new Set(erasures.map(({ meterId }) => meterId));
    for (const meterId of erased) {
      await purge(store, buckets, idsUnder(meterId));
      await purge(store, events, idsUnder(meterId));
      await store.commit([coverages.delete(meterId)]);
      for await (const page of store.scan(subscriptions)) {
        for (const { id } of page) await purge(store, changes, idsUnder(id, meterId));
      }
    }
    await purge(store, commands, {}, ({ id, meterId }) =>
      erased.has(meterId) ? [commands.delete(id)] : [],
    );
    await purge(store, reports, {}, ({ id, omissions }) =>
      omissions.some(({ meterId }) => erased.has(meterId)) ? [reports.delete(id)] : [],
    );
    await purge(store, batches, { index: 'byDelivery' }, (batch) =>
      batch.meterIds.some((id) => erased.has(id)) ? forgetBatch(batch) : [],
    );
  }

  protected async sweep(signal: AbortSignal): Promise<void> {
    const kept = this.settings.read(mdmSettings);
    const { store } = this;
    const exports = { to: cutOff(kept.METERHEAD_KEEP_EXPORTS_DAYS), signal };
    await purge(store, batches, { index: 'byDelivery', ...exports }, forgetBatch);
    await purge(store, reports, { index: 'byTime', ...exports });
    await purge(store, commands, { index: 'byEnd', ...exports });
    await purge(store, events, {
      index: 'byTime',
      to: cutOff(kept.METERHEAD_KEEP_EVENTS_DAYS),
      signal,
    });

    const pushes = cutOff(kept.METERHEAD_KEEP_PUSHED_READINGS_DAYS);
    const others = cutOff(kept.METERHEAD_KEEP_READINGS_DAYS);
    if (pushes === 0 && others === 0) return;
    for await (const { id: meterId } of metersOf(this.calls, {})) {
      signal.throwIfAborted();
      await purge(
        store,
        buckets,
        idRange([meterId], { to: Math.max(pushes, others) }),
        ({ id, day, series }) =>
          day + DAY_MS <= (series === 'push' ? pushes : others) ? [buckets.delete(id)] : [],
      );
    }
  }

  /** Or it would be stored after the erasure. */
  private async storeWhatIsOnItsWay(): Promise<void> {
    const signal = AbortSignal.timeout(MINUTE_MS / 4);
    try {
      await Promise.all(
        [topics.readings, topics.events].map((topic) => this.bus.drained(topic, signal)),
      );
    } catch (error) {
      throw new UnavailableError('backlog', 'The end of the readings', error);
    }
  }
}
