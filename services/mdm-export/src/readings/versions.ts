import type { Column, Row } from '@meterhead/contracts';
import type { Segment } from './bucket.js';

/** One version of one value. */
export interface Value {
  readonly time: number;
  readonly column: Column;
  readonly value: string;
  readonly quality: readonly string[];
  readonly occurredAt: number | null;
  readonly segment: Segment;
  /** Counts from 1. A later version is a correction. */
  readonly version: number;
}

const identityOf = (time: number, { obis, attribute }: Column): string =>
  `${time} ${obis} ${attribute}`;

/** Every version of every value in a bucket. */
export class Versions {
  private readonly byIdentity = new Map<string, Value[]>();

  constructor(segments: readonly Segment[]) {
    for (const segment of segments) {
      for (const row of segment.rows) this.addRow(segment, row);
    }
  }

  latest(): Value[] {
    return [...this.byIdentity.values()].flatMap((versions) => versions.slice(-1));
  }

  all(): Value[] {
    return [...this.byIdentity.values()].flat();
  }

  /** Adds a segment, and gives the part of it that was news, if any. */
  add(segment: Segment): Segment | undefined {
    const rows = segment.rows.flatMap((row) => {
      const values = this.addRow(segment, row);
      return values.some((value) => value !== null) ? { ...row, values } : [];
    });
    return rows.length > 0 ? { ...segment, rows } : undefined;
  }

  private addRow(segment: Segment, row: Row): (string | null)[] {
    return segment.columns.map((column, index) => {
      const value = row.values[index] ?? null;
      if (value === null) return null;
      const identity = identityOf(row.time, column);
      const versions = this.byIdentity.get(identity) ?? [];
      const candidate: Value = {
        time: row.time,
        column,
        value,
        quality: column.quality.length > 0 ? [...row.quality, ...column.quality] : row.quality,
        occurredAt: row.occurredAt?.[index] ?? null,
        segment,
        version: versions.length + 1,
      };
      if (!isNews(candidate, versions.at(-1))) return null;
      this.byIdentity.set(identity, [...versions, candidate]);
      return value;
    });
  }
}

function isNews(candidate: Value, current: Value | undefined): boolean {
  if (!current) return true;
  // A message that comes again, or late, must not undo a correction. Nor may a raw value replace
  // a scaled one.
  if (candidate.segment.receivedAt < current.segment.receivedAt) return false;
  if (isRaw(candidate) && !isRaw(current)) return false;
  return (
    candidate.value !== current.value ||
    candidate.column.unit !== current.column.unit ||
    candidate.occurredAt !== current.occurredAt ||
    candidate.quality.join() !== current.quality.join()
  );
}

const isRaw = ({ column }: Value): boolean => column.quality.includes('scaler-unknown');

/** The parts of some segments that a bucket does not hold yet. */
export function newsIn(segments: readonly Segment[], held: readonly Segment[]): Segment[] {
  // Nearly always each row is later than all before it, and no value needs comparing.
  const times = (some: readonly Segment[]): number[] =>
    some.flatMap(({ rows }) => rows.map(({ time }) => time));
  const latest = times(held).reduce((a, b) => Math.max(a, b), -Infinity);
  const follows = times(segments).every((time, index, all) => time > (all[index - 1] ?? latest));
  if (follows) return [...segments];

  const versions = new Versions(held);
  return segments.flatMap((segment) => versions.add(segment) ?? []);
}
