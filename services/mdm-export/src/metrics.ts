import { DAY_MS, isoTime, MINUTE_MS } from '@meterhead/cosem';
import { Gauges, type Sample } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { ServiceLevels } from './completeness/service-levels.js';
import { Subscriptions } from './subscriptions/subscriptions.js';

const DAYS_BACK = { today: 0, yesterday: 1 };
const WITHIN_HOURS = 24;
/** It takes a pass over the whole fleet. */
const COMPLETENESS_REUSE_MS = 30 * MINUTE_MS;

@Injectable()
export class ExportMetrics {
  constructor(
    private readonly levels: ServiceLevels,
    subscriptions: Subscriptions,
    gauges: Gauges,
  ) {
    gauges.add({
      name: 'meterhead.export.lag_seconds',
      description: 'How long the oldest data that a subscription has yet to deliver has waited.',
      read: async () =>
        (await subscriptions.list()).map(({ name, lagSeconds, cron, paused }) => [
          lagSeconds,
          { subscription: name, mode: paused ? 'paused' : cron ? 'scheduled' : 'continuous' },
        ]),
    });
    gauges.add({
      name: 'meterhead.export.failures',
      description: "Attempts in a row that have failed at a subscription's destination.",
      read: async () =>
        (await subscriptions.list()).map(({ name, failure }) => [
          failure?.attempts ?? 0,
          { subscription: name },
        ]),
    });
    gauges.add({
      name: 'meterhead.completeness.ratio',
      description: 'Of the intervals expected for a day, the share that is stored.',
      reuseMs: COMPLETENESS_REUSE_MS,
      read: () => this.completeness(),
    });
  }

  private async completeness(): Promise<Sample[]> {
    const samples: Sample[] = [];
    for (const [name, back] of Object.entries(DAYS_BACK)) {
      const [day = ''] = isoTime(Date.now() - back * DAY_MS).split('T');
      const { expected, missing } = await this.levels.summary({ day, withinHours: WITHIN_HOURS });
      if (expected > 0) samples.push([1 - missing / expected, { day: name }]);
    }
    return samples;
  }
}
