import { MINUTE_MS, SECOND_MS } from '@meterhead/cosem';
import type { VirtualMeter } from '../../meter/meter.js';
import { intervals } from '../../objects/load-profile.js';
import type { Periods } from './measurements.js';
import type { Model } from './variant.js';

const MAX_BILLS = 1000;

/** How the meter has been programmed, and when it closed its bills. */
export class History implements Periods {
  captureSeconds: number;
  /** The block load profile holds nothing up to this time. */
  clearedUntil = -Infinity;
  private closed: number[] | undefined;

  constructor(
    private readonly meter: VirtualMeter,
    { category }: Model,
  ) {
    this.captureSeconds = category === 'C3' ? 1800 : 900;
  }

  /** Oldest first. Before the simulation began, each first of a month closed one. */
  get bills(): readonly number[] {
    const { meter } = this;
    this.closed ??= intervals(meter, 'month', MAX_BILLS, -Infinity, meter.startedAt).map(
      ({ time }) => time,
    );
    return this.closed;
  }

  closeBill(): void {
    const all = new Set([...this.bills, this.meter.now()]);
    this.closed = [...all].sort((a, b) => a - b).slice(-MAX_BILLS);
  }

  captureMs(): number {
    return this.captureSeconds * SECOND_MS;
  }

  billStart(time: number): number {
    return this.bills.findLast((end) => end < time) ?? this.meter.installedAt;
  }

  minutesWithPower(from: number, to: number): number {
    return Math.floor((to - from) / MINUTE_MS) - this.minutesWithoutPower(from, to);
  }

  minutesWithoutPower(from: number, to: number): number {
    const total = this.meter.supply.outages
      .map((outage) => Math.max(0, Math.min(outage.to, to) - Math.max(outage.from, from)))
      .reduce((sum, length) => sum + length, 0);
    return Math.floor(total / MINUTE_MS);
  }
}
