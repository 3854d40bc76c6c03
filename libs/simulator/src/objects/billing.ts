import { MINUTE_MS } from '@meterhead/cosem';
import { AccessError } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { intervals, type Interval } from './load-profile.js';

const MAX_CLOSURES = 1000;

/** When a meter closed its billing periods: each first of a month, and on demand. */
export class BillingPeriods {
  private readonly onDemand: number[] = [];
  private monthly: { readonly until: number; readonly ends: number[] } | undefined;

  constructor(
    private readonly meter: VirtualMeter,
    private readonly lockMinutes = 0,
  ) {}

  /** For the script that ends a period. */
  close(): void {
    const now = this.meter.now();
    const last = this.onDemand.at(-1) ?? -Infinity;
    if (Math.abs(now - last) < this.lockMinutes * MINUTE_MS) throw new AccessError('other-reason');
    if (this.onDemand.push(now) > MAX_CLOSURES) this.onDemand.shift();
  }

  /** Every closed period, oldest first. */
  all(): Interval[] {
    const { meter } = this;
    const until = meter.now();
    if (this.monthly?.until !== until) {
      const months = intervals(meter, 'month', MAX_CLOSURES, -Infinity, Infinity);
      this.monthly = { until, ends: months.map(({ time }) => time) };
    }
    const ends = [...this.monthly.ends, ...this.onDemand].sort((a, b) => a - b);
    return ends.map((time, index) => ({ start: ends[index - 1] ?? meter.installedAt, time }));
  }

  /** For `profileGeneric`: of the last `capacity` periods, those that end between the bounds. */
  rows(capacity: number): (from: number, to: number) => Interval[] {
    return (from, to) =>
      this.all()
        .slice(-capacity)
        .filter(({ time }) => time >= from && time <= to);
  }
}
