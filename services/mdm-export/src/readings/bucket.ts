import type { Column, Row, Source } from '@meterhead/contracts';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '@meterhead/cosem';
import { Collection, compress, decompress, type Range } from '@meterhead/platform';
import { documentId, idRange, type Period } from '../document-id.js';

/** The values that one job or push added to a bucket. A segment is never changed. */
export interface Segment {
  readonly source: Source;
  readonly receivedAt: number;
  readonly periodSeconds: number;
  readonly columns: readonly Column[];
  /** Null stands for a value that the meter did not give, or that an earlier segment has. */
  readonly rows: readonly Row[];
}

/** When the intervals after `from`, up to `to`, were received. */
export interface Arrival {
  readonly from: number;
  readonly to: number;
  readonly receivedAt: number;
}

/** One series of one meter for one UTC day, or for a part of it. */
export interface Bucket {
  readonly id: string;
  readonly meterId: string;
  readonly day: number;
  readonly series: string;
  /** Enough to judge completeness without inflating the segments. Oldest first. */
  readonly arrivals: readonly Arrival[];
  /** The segments, oldest first, as deflated JSON. */
  readonly segments: Uint8Array;
}

export type BucketKey = Omit<Bucket, 'arrivals' | 'segments'>;

export const buckets = new Collection<Bucket>('mdm-export.readings');

/** A meter may push every few seconds, and adding to a bucket rewrites it. */
const PUSH_SPAN_MS = 15 * MINUTE_MS;

export const dayOf = (time: number): number => Math.floor(time / DAY_MS) * DAY_MS;

export function bucketKey(
  { meterId, series }: Pick<Bucket, 'meterId' | 'series'>,
  time: number,
): BucketKey {
  const day = dayOf(time);
  const part =
    series === 'push' ? [String(Math.floor((time - day) / PUSH_SPAN_MS)).padStart(2, '0')] : [];
  return { id: documentId(meterId, day, series, ...part), meterId, day, series };
}

/** The time that one bucket of a series covers. */
export const spanOf = (series: string): number => (series === 'push' ? PUSH_SPAN_MS : DAY_MS);

/** The ids of a meter's buckets that may hold values of the period. */
export function bucketRange(meterId: string, { from = 0, to }: Period): Range {
  return idRange([meterId], { from: dayOf(from), to: to === undefined ? to : dayOf(to) + DAY_MS });
}

/** Each unbroken run of a segment's rows. A series with no period has none. */
export function arrivalsOf({ rows, periodSeconds, receivedAt }: Segment): Arrival[] {
  const runs: { from: number; to: number; receivedAt: number }[] = [];
  for (const { time } of periodSeconds > 0 ? rows : []) {
    const [run, from] = [runs.at(-1), time - periodSeconds * SECOND_MS];
    if (run && from <= run.to) run.to = time;
    else runs.push({ from, to: time, receivedAt });
  }
  return runs;
}

export function packSegments(segments: readonly Segment[]): Uint8Array {
  return compress(Buffer.from(JSON.stringify(segments)));
}

export function segmentsOf(bucket: Bucket | undefined): Segment[] {
  return bucket ? (JSON.parse(decompress(bucket.segments).toString()) as Segment[]) : [];
}
