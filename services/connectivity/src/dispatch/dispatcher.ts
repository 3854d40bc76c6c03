import { randomUUID } from 'node:crypto';
import { PRIORITY } from '@meterhead/contracts';
import { SECOND_MS } from '@meterhead/cosem';
import {
  ConflictError,
  Logger,
  Settings,
  SharedCommits,
  startLoop,
  Store,
  type Loop,
  type Save,
  type Stored,
} from '@meterhead/platform';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { Presence } from '../links/inbound/presence.js';
import { Switchboard } from '../links/inbound/switchboard.js';
import { Links } from '../links/links.js';
import { HeldQueue } from '../queue/held-queue.js';
import { indexed, queues, type MeterQueue } from '../queue/meter-queue.js';
import { Replica } from '../replica.js';
import { connectivitySettings } from '../settings.js';
import { Visits } from '../visit/visits.js';
import { Capacity } from './capacity.js';
import { DueQueues } from './due-queues.js';
import { headroom } from './headroom.js';
import { Pace } from './pace.js';

const POLL_MS = 400;

/** New jobs wake the loop, so a replica that has long found nothing due may look less often. */
const IDLE_POLL_MS = 2000;
const IDLE_AFTER_MS = 10_000;

/** Urgent jobs may go past the limit by this share, so that they never wait for a long read. */
const URGENT_RESERVE = 0.1;

/** Claims the meters that are due, as far as there is room, and starts a visit to each. */
@Injectable()
export class Dispatcher implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly maxSessions: number;
  private readonly leaseMs: number;
  private readonly capacity: Capacity;
  private readonly commits: SharedCommits;
  private readonly pace: Pace;
  private readonly due: DueQueues;
  private headroom = 0;
  private lastBusy = Date.now();
  private loop: Loop | undefined;

  constructor(
    private readonly store: Store,
    private readonly visits: Visits,
    private readonly links: Links,
    private readonly switchboard: Switchboard,
    private readonly logger: Logger,
    presence: Presence,
    replica: Replica,
    settings: Settings,
  ) {
    const config = settings.read(connectivitySettings);
    this.maxSessions = config.METERHEAD_MAX_SESSIONS;
    this.leaseMs = config.METERHEAD_LEASE_SECONDS * SECOND_MS;
    this.capacity = new Capacity(store, replica.id, this.leaseMs);
    this.commits = new SharedCommits(store);
    this.pace = new Pace(config.METERHEAD_CONNECTS_PER_SECOND);
    this.due = new DueQueues(store, replica.id);
    presence.onChange = () => this.wake();
  }

  onApplicationBootstrap(): void {
    const step = (): Promise<boolean> => this.dispatch();
    const intervalMs = (): number =>
      Date.now() - this.lastBusy < IDLE_AFTER_MS ? POLL_MS : IDLE_POLL_MS;
    this.loop = startLoop({ name: 'Dispatching', intervalMs, logger: this.logger, step });
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
    await this.visits.finish();
    await this.links.close();
    const last = await this.capacity.allot([]).catch(() => undefined);
    // What cannot be given back now runs out with its lease.
    await this.store.commit(last?.writes() ?? []).catch(() => undefined);
  }

  wake(): void {
    this.loop?.wake();
  }

  private room(priority: number | null): number {
    const free = this.maxSessions - this.visits.count;
    return priority === PRIORITY.urgent
      ? free + Math.ceil(this.maxSessions * URGENT_RESERVE)
      : Math.min(free, this.pace.room, this.headroom);
  }

  private async dispatch(): Promise<boolean> {
    this.headroom = await headroom(this.visits.count);
    const candidates = await this.due.find((one) => this.room(one), this.switchboard.hasCallers);
    if (candidates.length > 0 || this.visits.count > 0) this.lastBusy = Date.now();
    const allotment = await this.capacity.allot(candidates.flatMap(({ resources }) => resources));

    const claims: Save<MeterQueue>[] = [];
    const blocked: Stored<MeterQueue>[] = [];
    for (const queue of candidates) {
      if (claims.length >= this.room(queue.priority)) break;
      const inPace = queue.priority === PRIORITY.urgent || this.pace.allows(queue.resources);
      if (inPace && allotment.tryTake(queue.resources)) {
        this.pace.started(queue.resources);
        claims.push(this.claim(queue));
      } else blocked.push(queue);
    }

    try {
      await this.store.commit([...claims, ...allotment.writes()]);
    } catch (error) {
      if (error instanceof ConflictError) return true; // Another replica was quicker.
      throw error;
    }
    allotment.committed();
    this.due.passedOver(blocked);
    for (const { document } of claims) void this.visit(document);
    return claims.length > 0;
  }

  private claim(queue: Stored<MeterQueue>): Save<MeterQueue> {
    const lease = { holder: randomUUID(), until: Date.now() + this.leaseMs };
    return queues.save(indexed({ ...queue, lease }), queue);
  }

  private async visit(claimed: Stored<MeterQueue>): Promise<void> {
    await this.visits.run(new HeldQueue(this.store, this.commits, claimed, this.leaseMs));
    this.capacity.giveBack(claimed.resources);
    this.due.sessionEnded(claimed.lane);
    this.wake();
  }
}
