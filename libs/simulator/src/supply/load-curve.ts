import { HOUR_MS, MINUTE_MS } from '@meterhead/cosem';
import { pick } from './random.js';

const QUARTER_MS = 15 * MINUTE_MS;
const QUARTERS_AN_HOUR = HOUR_MS / QUARTER_MS;
const QUARTERS_A_DAY = 24 * QUARTERS_AN_HOUR;
const ORIGIN = Date.UTC(2010, 0);
const PERCENT = 100;
const MAX_JITTER_PERCENT = 60;

/** A day's load, as 24 hourly percentages of a meter's nominal power. */
export class DayShape {
  private readonly sums = [0];

  constructor(hourly: readonly number[]) {
    for (let quarter = 0; quarter < QUARTERS_A_DAY; quarter++) {
      const load = hourly[Math.floor(quarter / QUARTERS_AN_HOUR)] ?? 0;
      this.sums.push((this.sums[quarter] ?? 0) + load);
    }
  }

  /** The sum over all the quarter-hours before this one. */
  upTo(quarter: number): number {
    const wholeDays = Math.floor(quarter / QUARTERS_A_DAY) * (this.sums[QUARTERS_A_DAY] ?? 0);
    return wholeDays + (this.sums[quarter % QUARTERS_A_DAY] ?? 0);
  }
}

/**
 * Energy as a function of time alone, so that nothing is stored and any moment costs the same.
 * Noise moves each quarter-hour's boundary forward within that quarter-hour, which varies the
 * intervals and keeps the total from ever falling.
 */
export class LoadCurve {
  constructor(
    private readonly seed: number,
    private readonly shape: DayShape,
    private readonly nominalWatts: number,
    private readonly offsetMinutes: number,
  ) {}

  /** Whole watt-hours since 2010. */
  energyAt(time: number): number {
    const elapsed = this.elapsed(time);
    const quarter = Math.floor(elapsed / QUARTER_MS);
    const into = elapsed - quarter * QUARTER_MS;
    const start = this.energyBefore(quarter);
    if (into === 0) return start;
    return start + Math.floor(((this.energyBefore(quarter + 1) - start) * into) / QUARTER_MS);
  }

  /** Whole watts. */
  powerAt(time: number): number {
    const quarter = Math.floor(this.elapsed(time) / QUARTER_MS);
    return (this.energyBefore(quarter + 1) - this.energyBefore(quarter)) * QUARTERS_AN_HOUR;
  }

  private elapsed(time: number): number {
    return Math.max(0, time + this.offsetMinutes * MINUTE_MS - ORIGIN);
  }

  private energyBefore(quarter: number): number {
    const before = this.shape.upTo(quarter);
    const load = this.shape.upTo(quarter + 1) - before;
    const position = before * PERCENT + load * pick(this.seed, quarter, 0, MAX_JITTER_PERCENT);
    return Math.floor((position * this.nominalWatts) / (PERCENT * PERCENT * QUARTERS_AN_HOUR));
  }
}
