import { PRIORITY } from '@meterhead/contracts';
import type { Range, Store, Stored } from '@meterhead/platform';
import { queues, type MeterQueue } from '../queue/meter-queue.js';

type Queue = Stored<MeterQueue>;

const MAX_PAGE = 250;
const REST_MS = 100;

/** Goes round the due queues of one priority, resting where it meets meters that must wait. */
class Search {
  private after: string | undefined;
  private restUntil = 0;
  private lastPage: { items: readonly Queue[]; next: string | null } | undefined;

  constructor(
    readonly priority: number,
    private readonly range: Range,
  ) {}

  async next(store: Store, room: number): Promise<readonly Queue[]> {
    this.lastPage = undefined;
    if (room <= 0 || Date.now() < this.restUntil) return [];
    const page = { to: Date.now() + 1, after: this.after, limit: Math.min(room, MAX_PAGE) };
    this.lastPage = await store.page(queues, { ...this.range, ...page });
    return this.lastPage.items;
  }

  passedOver(blocked: ReadonlySet<string>): void {
    if (!this.lastPage) return;
    const wasBlocked = this.lastPage.items.some(({ id }) => blocked.has(id));
    if (wasBlocked) this.restUntil = Date.now() + REST_MS;
    if (wasBlocked || this.after !== undefined) this.after = this.lastPage.next ?? undefined;
  }
}

/**
 * Finds the meters that are due, the most urgent first. Thousands may be waiting behind one full
 * gateway, so the search steps over them at a measured pace, and a lane that has been found full
 * is instead fed directly whenever one of its sessions ends.
 */
export class DueQueues {
  private readonly dialled: Search[];
  private readonly dialledIn: Search[];
  private readonly fullLanes = new Set<string>();
  private readonly openings = new Map<string, number>();

  constructor(
    private readonly store: Store,
    replica: string,
  ) {
    const searches = (index: string, ...prefix: string[]): Search[] =>
      Object.values(PRIORITY).map((one) => new Search(one, { index, equal: [...prefix, one] }));
    this.dialled = searches('due');
    this.dialledIn = searches('readyAtHolder', replica);
  }

  sessionEnded(lane: string | null): void {
    if (lane === null || !this.fullLanes.has(lane)) return;
    this.openings.set(lane, (this.openings.get(lane) ?? 0) + 1);
  }

  /** @param room How many sessions of a priority could start now. */
  async find(room: (priority: number) => number, hasCallers: boolean): Promise<Queue[]> {
    const openings = [...this.openings];
    this.openings.clear();
    const pages = await Promise.all([
      ...openings.map(([lane, count]) => this.nextInLane(lane, count)),
      ...this.dialled.map((search) => search.next(this.store, room(search.priority))),
      ...this.dialledIn.map((search) =>
        search.next(this.store, hasCallers ? room(search.priority) : 0),
      ),
    ]);
    const found = new Map(pages.flat().map((queue) => [queue.id, queue]));
    return [...found.values()].sort((a, b) => (a.priority ?? 0) - (b.priority ?? 0));
  }

  /** Takes note of the meters of the last search that had to wait for a port or a cell. */
  passedOver(blocked: readonly Queue[]): void {
    for (const { lane } of blocked) if (lane !== null) this.fullLanes.add(lane);
    const ids = new Set(blocked.map(({ id }) => id));
    for (const search of [...this.dialled, ...this.dialledIn]) search.passedOver(ids);
  }

  private async nextInLane(lane: string, count: number): Promise<Queue[]> {
    const found: Queue[] = [];
    for (const priority of Object.values(PRIORITY)) {
      const range = { index: 'dueInLane', equal: [lane, priority], to: Date.now() + 1 };
      const { items } = await this.store.page(queues, { ...range, limit: count - found.length });
      if (found.push(...items) === count) return found;
    }
    this.fullLanes.delete(lane);
    return found;
  }
}
