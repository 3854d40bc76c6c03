import { fleetCalls, topics } from '@meterhead/contracts';
import { Bus, Calls, Store, type Stored, type Write } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { idRange } from '../document-id.js';
import { events } from '../events/event.js';
import { bucketRange, buckets, segmentsOf } from '../readings/bucket.js';
import { concerns, noteChange } from './changes.js';
import { definitionOf, subscriptions, type Replay, type Subscription } from './subscription.js';

const METERS_PER_STEP = 50;

/** Notes stored data as changed for one subscription, so that it is delivered like any other. */
@Injectable()
export class Replayer {
  constructor(
    private readonly store: Store,
    private readonly calls: Calls,
    private readonly bus: Bus,
  ) {}

  /** Repeating a step writes the same changes again, and no batch is cut until the last. */
  async step(
    subscription: Stored<Subscription>,
    replay: Replay,
    signal: AbortSignal,
  ): Promise<void> {
    const { group, content } = definitionOf(subscription);
    // A write that began before the subscription was made leaves it no change, so it must be found.
    if (replay.after === null) {
      await this.bus.drained(content === 'events' ? topics.events : topics.readings, signal);
    }
    const request = { group, after: replay.after ?? undefined, limit: METERS_PER_STEP };
    const { items, next } = await this.calls.invoke(fleetCalls.listMeters, request);
    for (const { id } of items) {
      for await (const writes of this.notes(subscription, replay, id))
        await this.store.commit(writes);
    }
    const rest = next === null ? null : { ...replay, after: next };
    await this.store.commit([subscriptions.save({ ...subscription, replay: rest }, subscription)]);
  }

  private async *notes(
    subscription: Subscription,
    replay: Replay,
    meterId: string,
  ): AsyncGenerator<Write[]> {
    const definition = definitionOf(subscription);
    if (definition.content === 'events') {
      for await (const page of this.store.scan(events, idRange([meterId], replay.period))) {
        yield page.map((event) => noteChange(subscription.id, event, [0, 0], replay));
      }
      return;
    }
    for await (const page of this.store.scan(buckets, bucketRange(meterId, replay.period))) {
      yield page
        .filter((bucket) => concerns(definition, bucket))
        .map((bucket) =>
          noteChange(subscription.id, bucket, [0, segmentsOf(bucket).length], replay),
        );
    }
  }
}
