import type { Source } from '@meterhead/contracts';
import { isoTime, SECOND_MS } from '@meterhead/cosem';
import { readingOf, type Reading } from '../readings/reading.js';
import type { Value } from '../readings/versions.js';
import { consumptionOf, type Amount } from '../validation/consumption.js';
import type { Sheet } from '../validation/history.js';
import type { Validator } from '../validation/validator.js';
import type { Report } from './report.js';
import type { Selection } from './selection.js';

/** A stored reading or, with the series `consumption` and a start, an amount derived from two. */
export interface Exported extends Reading {
  readonly start?: string;
  /** What brought the register's value at the start. */
  readonly startSource?: Source;
}

export const CONSUMPTION = 'consumption';

/** Turns one meter's buckets into the records that a selection asks for. */
export class MeterRecords {
  constructor(
    readonly meterId: string,
    readonly validator: Validator,
    /** For consumption it names the one series to derive from. */
    readonly selection: Selection,
    private readonly report: Report,
  ) {}

  takes(series: string): boolean {
    return series === (this.selection.series ?? series);
  }

  async readings(
    sheet: Sheet,
    wanted: (value: Value) => boolean = () => true,
  ): Promise<Exported[]> {
    const { from = 0, to = Infinity, applyRatios } = this.selection;
    const key = { meterId: this.meterId, series: sheet.series };
    return (await this.validator.check(sheet))
      .filter(({ value }) => value.time >= from && value.time < to)
      .filter(({ value }) => this.selects(value) && wanted(value))
      .map(({ value, flags }) => {
        const reading = readingOf(key, value);
        const ratio = this.validator.rules.ratio(value.column);
        if (!ratio && flags.length === 0) return reading;
        const quality = [...value.quality, ...flags];
        if (!ratio) return { ...reading, quality };
        if (!applyRatios) return { ...reading, quality: [...quality, 'ratio-not-applied'] };
        const primary = ratio.times(value.value).toFixed();
        return { ...reading, value: primary, quality: [...quality, 'ratio-applied'] };
      });
  }

  /** The amounts that end after `from`, up to `to`, so that a month's add up to the month. */
  async consumption(
    sheet: Sheet,
    wanted: (value: Value, since?: Value) => boolean = () => true,
  ): Promise<Exported[]> {
    const { from = 0, to = Infinity, estimate } = this.selection;
    const inPeriod = (time: number): boolean => time > from && time <= to;
    const steps = await this.validator.check(sheet);
    const { amounts, withheld } = consumptionOf(steps, this.validator.rules, estimate);
    for (const { value, reason } of withheld) {
      if (!inPeriod(value.time) || !this.selects(value) || !wanted(value)) continue;
      const place = { meterId: this.meterId, time: isoTime(value.time) };
      this.report.omit(value.column.obis, reason, place);
    }
    return amounts
      .filter((one) => inPeriod(one.to) && this.selects(one.value) && wanted(one.value, one.since))
      .map((amount) => this.recordOf(amount));
  }

  private selects({ column }: Value): boolean {
    return this.selection.obis?.includes(column.obis) ?? true;
  }

  private recordOf({ from, to, amount, flags, value, since }: Amount): Exported {
    return {
      ...readingOf({ meterId: this.meterId, series: CONSUMPTION }, { ...value, time: to }),
      value: amount.toFixed(),
      quality: flags,
      kind: 'interval',
      periodSeconds: Math.round((to - from) / SECOND_MS),
      version: value.version + (since?.version ?? 1) - 1,
      start: isoTime(from),
      ...(since && { startSource: since.segment.source }),
    };
  }
}

const compare = (a: string, b: string): number => (a === b ? 0 : a < b ? -1 : 1);

/** With a fraction of a second a time is longer, and would sort before its whole second. */
const compareTimes = (a: string, b: string): number =>
  a.length === b.length ? compare(a, b) : Date.parse(a) - Date.parse(b);

export function inOrder(records: Exported[]): Exported[] {
  return records.sort(
    (a, b) =>
      compareTimes(a.time, b.time) ||
      compare(a.series, b.series) ||
      compare(a.obis, b.obis) ||
      a.attribute - b.attribute,
  );
}
