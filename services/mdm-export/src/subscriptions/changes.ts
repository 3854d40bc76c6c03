// A cursor over time or sequence numbers would pass a write that commits late. So each write to a
// bucket or an event leaves a change for each subscription, in its own commit, and the change
// stays until the commit that puts its data in a batch.
import { Collection, currentTrace, type Store, type Trace, type Write } from '@meterhead/platform';
import { documentId, type Period } from '../document-id.js';
import { definitionOf, MAX_SUBSCRIPTIONS, subscriptions, type Definition } from './subscription.js';

/** Data that a subscription has yet to deliver. */
export interface Change {
  readonly id: string;
  readonly subscription: string;
  readonly meterId: string;
  /** The id of a bucket or an event. */
  readonly target: string;
  /** Of a bucket's segments, those from the first index up to the second. */
  readonly segments: readonly [number, number];
  /** A replay takes only the values of its period. */
  readonly period?: Period;
  readonly createdAt: number;
  readonly trace?: Trace;
}

export const changes = new Collection<Change>('mdm-export.changes', {
  byAge: ['subscription', 'createdAt'],
});

/** A bucket, which has a series, or an event. */
export interface Changed {
  readonly id: string;
  readonly meterId: string;
  readonly series?: string;
}

export function concerns({ content, series }: Definition, changed: Changed): boolean {
  if (changed.series === undefined) return content === 'events';
  return content !== 'events' && changed.series === (series ?? changed.series);
}

export function noteChange(
  subscription: string,
  { id: target, meterId }: Changed,
  segments: Change['segments'],
  replay?: { readonly id: string; readonly period: Period },
): Write {
  const id = documentId(subscription, target, replay?.id ?? String(segments[0]));
  const change = {
    id,
    subscription,
    meterId,
    target,
    segments,
    createdAt: Date.now(),
    trace: currentTrace(),
  };
  return changes.put(replay ? { ...change, period: replay.period } : change);
}

/** Gives the writes that tell subscriptions of a change. With none, it costs one empty read. */
export async function changeNotes(
  store: Store,
): Promise<(changed: Changed, segments?: Change['segments']) => Write[]> {
  const { items } = await store.page(subscriptions, { limit: 2 * MAX_SUBSCRIPTIONS });
  const all = items.map((one) => ({ name: one.id, definition: definitionOf(one) }));
  return (changed, segments = [0, 0]) =>
    all
      .filter(({ definition }) => concerns(definition, changed))
      .map(({ name }) => noteChange(name, changed, segments));
}
