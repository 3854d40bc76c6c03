import { topics, type ReadingBlock, type Row } from '@meterhead/contracts';
import {
  Consume,
  inChunks,
  retryOnConflict,
  Store,
  traceOf,
  withinTrace,
  type Trace,
  type Write,
} from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { CoverageKeeper } from '../completeness/coverage-keeper.js';
import { changeNotes } from '../subscriptions/changes.js';
import {
  arrivalsOf,
  bucketKey,
  buckets,
  packSegments,
  segmentsOf,
  spanOf,
  type BucketKey,
  type Segment,
} from './bucket.js';
import { newsIn } from './versions.js';

interface Addition {
  readonly key: BucketKey;
  readonly segments: Segment[];
  readonly trace: Trace;
}

/** Keeps a commit small when many meters deliver months at once. */
const BUCKETS_PER_COMMIT = 500;

@Controller()
export class ReadingsConsumer {
  constructor(
    private readonly store: Store,
    private readonly coverage: CoverageKeeper,
  ) {}

  @Consume(topics.readings)
  async keep(blocks: ReadingBlock[]): Promise<void> {
    for await (const additions of inChunks(byBucket(blocks), BUCKETS_PER_COMMIT)) {
      await retryOnConflict(() => this.add(additions));
    }
    await this.coverage.arrived(blocks);
  }

  private async add(additions: readonly Addition[]): Promise<void> {
    const ids = additions.map(({ key }) => key.id);
    const [stored, notesOf] = await Promise.all([
      this.store.getMany(buckets, ids),
      changeNotes(this.store),
    ]);

    const writes = additions.flatMap(({ key, segments, trace }): Write[] => {
      const bucket = stored.get(key.id);
      const earlier = segmentsOf(bucket);
      const news = newsIn(segments, earlier);
      if (news.length === 0) return [];
      const arrivals = [...(bucket?.arrivals ?? []), ...news.flatMap(arrivalsOf)];
      const all = [...earlier, ...news];
      return [
        buckets.save({ ...key, arrivals, segments: packSegments(all) }, bucket),
        ...withinTrace(trace, () => notesOf(key, [earlier.length, all.length])),
      ];
    });
    await this.store.commit(writes);
  }
}

function byBucket(blocks: readonly ReadingBlock[]): Addition[] {
  const additions = new Map<string, Addition>();
  for (const block of blocks) {
    const { source, receivedAt, periodSeconds, columns } = block;
    const span = spanOf(block.series);
    const rowsByStart = new Map<number, Row[]>();
    for (const row of block.rows) {
      const start = Math.floor(row.time / span) * span;
      const rows = rowsByStart.get(start);
      if (rows) rows.push(row);
      else rowsByStart.set(start, [row]);
    }
    for (const [start, rows] of rowsByStart) {
      const key = bucketKey(block, start);
      const addition = additions.get(key.id) ?? { key, segments: [], trace: traceOf(block) };
      addition.segments.push({ source, receivedAt, periodSeconds, columns, rows });
      additions.set(key.id, addition);
    }
  }
  return [...additions.values()];
}
