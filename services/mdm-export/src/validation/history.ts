import { DAY_MS } from '@meterhead/cosem';
import type { Store } from '@meterhead/platform';
import { LRUCache } from 'lru-cache';
import { idRange } from '../document-id.js';
import {
  bucketKey,
  buckets,
  segmentsOf,
  spanOf,
  type Bucket,
  type Segment,
} from '../readings/bucket.js';
import { Versions, type Value } from '../readings/versions.js';

/** A bucket, inflated. */
export interface Sheet {
  readonly id: string;
  readonly series: string;
  readonly segments: readonly Segment[];
  /** The latest version of each value, oldest first, by quantity. */
  readonly quantities: ReadonlyMap<string, readonly Value[]>;
  /** An instant within the bucket's span. */
  readonly time: number;
}

const SHEETS_KEPT = 12;
const BUCKETS_PER_LOOK = 16;
const MAX_BUCKETS_SEARCHED = 2048;

/** One meter's buckets, with the few at hand kept inflated. */
export class History {
  private readonly sheets = new LRUCache<string, Sheet>({ max: SHEETS_KEPT });

  constructor(
    private readonly store: Store,
    private readonly meterId: string,
  ) {}

  open(bucket: Bucket): Sheet {
    const segments = segmentsOf(bucket);
    const quantities = new Map<string, Value[]>();
    const values = new Versions(segments).latest().sort((a, b) => a.time - b.time);
    for (const value of values) {
      const quantity = `${value.column.obis} ${value.column.attribute}`;
      if (!quantities.get(quantity)?.push(value)) quantities.set(quantity, [value]);
    }
    const { id, series, day } = bucket;
    const sheet = { id, series, segments, quantities, time: values[0]?.time ?? day };
    this.sheets.set(id, sheet);
    return sheet;
  }

  async at(series: string, time: number): Promise<Sheet | undefined> {
    const { id } = bucketKey({ meterId: this.meterId, series }, time);
    const kept = this.sheets.get(id);
    const bucket = kept ? undefined : await this.store.get(buckets, id);
    return bucket ? this.open(bucket) : kept;
  }

  /** The nearest bucket of the series before (-1) or after (1) the one for this time. */
  async beside(series: string, time: number, direction: -1 | 1): Promise<Sheet | undefined> {
    const adjacent = await this.at(series, time + direction * spanOf(series));
    if (adjacent) return adjacent;

    const { id } = bucketKey({ meterId: this.meterId, series }, time);
    const bound = direction < 0 ? { to: id, descending: true } : { from: id };
    const range = { ...idRange([this.meterId]), ...bound };
    let searched = 0;
    for await (const page of this.store.scan(buckets, range, BUCKETS_PER_LOOK)) {
      const found = page.find((bucket) => bucket.series === series && bucket.id !== id);
      if (found) return this.open(found);
      if ((searched += page.length) >= MAX_BUCKETS_SEARCHED) break;
    }
    return undefined;
  }

  /** Each quantity of a series from the day before this time to the day after. */
  async around(series: string, time: number): Promise<Value[][]> {
    const joined = new Map<string, Value[]>();
    for (const days of [-1, 0, 1]) {
      const sheet = await this.at(series, time + days * DAY_MS);
      for (const [quantity, values] of sheet?.quantities ?? []) {
        joined.set(quantity, [...(joined.get(quantity) ?? []), ...values]);
      }
    }
    return [...joined.values()];
  }
}
