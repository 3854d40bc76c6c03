import { InputError } from '@meterhead/dlms';
import { DAY_MS, MINUTE_MS, SECOND_MS } from './calendar.js';

/** An IANA zone name, or one with the choice of staying on standard time all year. */
export type ZoneRef = string | { readonly zone: string; readonly observesDst: boolean };

/** A stretch of time with one offset. Offsets are minutes ahead of UTC. */
export interface OffsetSpan {
  readonly start: number;
  readonly end: number;
  readonly offset: number;
  /** The offset without daylight saving. */
  readonly standardOffset: number;
}

/** No zone changes its offset twice within this time. */
const PROBE_STEP = 6 * DAY_MS;
const MAX_CACHED_ZONES = 2048;

/** The offsets of one zone, asked of `Intl` once for each year. */
export class Zone {
  private readonly format: Intl.DateTimeFormat;
  private readonly years = new Map<number, OffsetSpan[]>();
  private recent: OffsetSpan = { start: 0, end: 0, offset: 0, standardOffset: 0 };

  constructor(
    name: string,
    private readonly observesDst: boolean,
  ) {
    try {
      this.format = new Intl.DateTimeFormat('en', { timeZone: name, timeZoneName: 'longOffset' });
    } catch (cause) {
      const message = `"${name}" is not a time zone. Use an IANA name such as Europe/Vienna.`;
      throw new InputError('invalid-time-zone', message, { cause });
    }
  }

  get name(): string {
    return this.format.resolvedOptions().timeZone;
  }

  spanAt(time: number): OffsetSpan {
    if (time >= this.recent.start && time < this.recent.end) return this.recent;
    const year = new Date(time).getUTCFullYear();
    const spans = this.years.get(year) ?? this.loadYear(year);
    this.recent = spans.find((span) => time < span.end) ?? this.recent;
    return this.recent;
  }

  private loadYear(year: number): OffsetSpan[] {
    if (Number.isNaN(year)) throw new InputError('invalid-time', 'The time is not a valid date.');
    const yearEnd = Date.UTC(year + 1, 0);
    const found = [];
    for (let start = Date.UTC(year, 0); start < yearEnd;) {
      const end = this.nextChange(start, yearEnd);
      found.push({ start, end, offset: this.lookUp(start) });
      start = end;
    }
    const standardOffset = Math.min(...found.map(({ offset }) => offset));
    const spans = found.map(({ start, end, offset }) => ({
      start,
      end,
      offset: this.observesDst ? offset : standardOffset,
      standardOffset,
    }));
    this.years.set(year, spans);
    return spans;
  }

  private nextChange(start: number, limit: number): number {
    const offset = this.lookUp(start);
    let [same, changed] = [start, start];
    while (this.lookUp(changed) === offset) {
      if (changed === limit) return limit;
      [same, changed] = [changed, Math.min(changed + PROBE_STEP, limit)];
    }
    while (changed - same > SECOND_MS) {
      const middle = Math.floor((same + changed) / 2 / SECOND_MS) * SECOND_MS;
      if (this.lookUp(middle) === offset) same = middle;
      else changed = middle;
    }
    return changed;
  }

  private lookUp(time: number): number {
    const match = /GMT([+-])(\d\d):(\d\d)/.exec(this.format.format(time));
    if (!match) return 0;
    const minutes = Number(match[2]) * 60 + Number(match[3]);
    return match[1] === '-' ? -minutes : minutes;
  }
}

const withDst = new Map<string, Zone>();
const withoutDst = new Map<string, Zone>();

export function zoneOf(ref: ZoneRef): Zone {
  const name = typeof ref === 'string' ? ref : ref.zone;
  const observesDst = typeof ref === 'string' || ref.observesDst;
  const cache = observesDst ? withDst : withoutDst;
  let zone = cache.get(name);
  if (!zone) {
    if (cache.size >= MAX_CACHED_ZONES) cache.clear();
    zone = new Zone(name, observesDst);
    cache.set(name, zone);
  }
  return zone;
}

/** Checks a zone name that a user gave, and mends its case. */
export function parseTimeZone(text: string): string {
  const given = text.trim();
  const { name } = zoneOf(given);
  // Intl swaps some current names for old ones, such as Asia/Calcutta for Asia/Kolkata.
  return name.toLowerCase() === given.toLowerCase() ? name : given;
}

/** Minutes ahead of UTC: 120 in Vienna in summer. */
export function offsetMinutesAt(time: number, zone: ZoneRef): number {
  return zoneOf(zone).spanAt(time).offset;
}

export function isDstAt(time: number, zone: ZoneRef): boolean {
  const { offset, standardOffset } = zoneOf(zone).spanAt(time);
  return offset !== standardOffset;
}

/** A wall time is what the local clock shows, counted in milliseconds as if that were UTC. */
export function wallTimeAt(time: number, zone: ZoneRef): number {
  return time + offsetMinutesAt(time, zone) * MINUTE_MS;
}

/** When the local clock shows a wall time: never in the skipped hour, twice in the repeated one. */
export function instantsOfWallTime(wall: number, zone: ZoneRef): number[] {
  const before = wall - offsetMinutesAt(wall - DAY_MS, zone) * MINUTE_MS;
  const after = wall - offsetMinutesAt(wall + DAY_MS, zone) * MINUTE_MS;
  const candidates = before === after ? [before] : [before, after];
  return candidates.filter((time) => wallTimeAt(time, zone) === wall);
}

/** The first instant of a wall time. A skipped one is read with the offset before the change. */
export function instantOfWallTime(wall: number, zone: ZoneRef): number {
  const [first] = instantsOfWallTime(wall, zone);
  return first ?? wall - offsetMinutesAt(wall - DAY_MS, zone) * MINUTE_MS;
}
