import { PRIORITY } from '@meterhead/contracts';
import type { Store, Stored } from '@meterhead/platform';
import { queues, type MeterQueue } from '../queue/meter-queue.js';

type Queue = Stored<MeterQueue>;

/** Where the search of one priority stands while it steps over meters that must wait. */
interface Lap {
  after?: string;
  restUntil: number;
}

const MAX_PAGE = 250;
const REST_MS = 100;

/**
 * Finds the meters that are due, the most urgent first. Thousands may be waiting behind one full
 * gateway, so the search steps over them at a measured pace, and a lane that has been found full
 * is instead fed directly whenever one of its sessions ends.
 */
export class DueQueues {
  private readonly laps = new Map<number, Lap>();
  private readonly fullLanes = new Set<string>();
  private readonly openings = new Map<string, number>();
  private readonly pageEnds = new Map<number, string | null>();

  constructor(private readonly store: Store) {}

  sessionEnded(lane: string | null): void {
    if (lane === null || !this.fullLanes.has(lane)) return;
    this.openings.set(lane, (this.openings.get(lane) ?? 0) + 1);
  }

  /** @param room How many sessions of a priority could start now. */
  async find(room: (priority: number) => number): Promise<Queue[]> {
    const found = new Map<string, Queue>();
    const openings = [...this.openings];
    this.openings.clear();
    this.pageEnds.clear();

    for (const [lane, count] of openings) {
      const next = await this.nextInLane(lane, count);
      if (next.length < count) this.fullLanes.delete(lane);
      for (const queue of next) found.set(queue.id, queue);
    }
    for (const priority of Object.values(PRIORITY)) {
      for (const queue of await this.nextPage(priority, room(priority))) found.set(queue.id, queue);
    }
    return [...found.values()].sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
  }

  /** Takes note of the meters of the last search that had to wait for a port or a cell. */
  passedOver(blocked: readonly Queue[]): void {
    for (const { lane } of blocked) if (lane !== null) this.fullLanes.add(lane);
    for (const [priority, end] of this.pageEnds) {
      const wasBlocked = blocked.some((queue) => queue.priority === priority);
      const after = end ?? undefined;
      if (wasBlocked) this.laps.set(priority, { after, restUntil: Date.now() + REST_MS });
      else if (after && this.laps.has(priority)) this.laps.set(priority, { after, restUntil: 0 });
      else this.laps.delete(priority);
    }
  }

  private async nextPage(priority: number, room: number): Promise<Queue[]> {
    const lap = this.laps.get(priority);
    if (room <= 0 || Date.now() < (lap?.restUntil ?? 0)) return [];
    const { items, next } = await this.store.page(queues, {
      index: 'due',
      equal: [priority],
      to: Date.now() + 1,
      after: lap?.after,
      limit: Math.min(room, MAX_PAGE),
    });
    this.pageEnds.set(priority, next);
    return items;
  }

  private async nextInLane(lane: string, count: number): Promise<Queue[]> {
    const found: Queue[] = [];
    for (const priority of Object.values(PRIORITY)) {
      if (found.length === count) break;
      const range = { index: 'dueInLane', equal: [lane, priority], to: Date.now() + 1 };
      const { items } = await this.store.page(queues, { ...range, limit: count - found.length });
      found.push(...items);
    }
    return found;
  }
}
