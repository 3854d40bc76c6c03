import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Column, ReadingBlock, Row, Source } from '@meterhead/contracts';
import { DAY_MS, MINUTE_MS } from '@meterhead/cosem';
import { Collection } from '@meterhead/platform';
import { documentId } from '../document-id.js';

/** The values that one job or push added to a bucket. A segment is never changed. */
export interface Segment {
  readonly source: Source;
  readonly receivedAt: number;
  readonly periodSeconds: number;
  readonly columns: readonly Column[];
  /** Null stands for a value that the meter did not give, or that an earlier segment has. */
  readonly rows: readonly Row[];
}

/** One series of one meter for one UTC day, or for a part of it. */
export interface Bucket {
  readonly id: string;
  readonly meterId: string;
  readonly day: number;
  readonly series: string;
  /** The segments, oldest first, as deflated JSON. */
  readonly segments: Uint8Array;
}

export type BucketKey = Omit<Bucket, 'segments'>;

export const buckets = new Collection<Bucket>('mdm-export.readings');

/** A meter may push every few seconds, and adding to a bucket rewrites it. */
const PUSH_SPAN_MS = 15 * MINUTE_MS;

export const dayOf = (time: number): number => Math.floor(time / DAY_MS) * DAY_MS;

export function bucketKey({ meterId, series }: ReadingBlock, time: number): BucketKey {
  const day = dayOf(time);
  const part = series === 'push' ? [String(Math.floor((time - day) / PUSH_SPAN_MS))] : [];
  return { id: documentId(meterId, day, series, ...part), meterId, day, series };
}

export function packSegments(segments: readonly Segment[]): Uint8Array {
  return deflateRawSync(JSON.stringify(segments));
}

export function segmentsOf(bucket: Bucket | undefined): Segment[] {
  return bucket ? (JSON.parse(inflateRawSync(bucket.segments).toString()) as Segment[]) : [];
}
