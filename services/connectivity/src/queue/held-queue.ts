import { MeterheadError } from '@meterhead/dlms';
import {
  ConflictError,
  retryOnConflict,
  type SharedCommits,
  type Store,
  type Stored,
  type Write,
} from '@meterhead/platform';
import { indexed, queues, type MeterQueue } from './meter-queue.js';

export class LeaseLostError extends MeterheadError {
  constructor(meterId: string) {
    super('lease-lost', `The lease on meter ${meterId} ran out. Its jobs will be run again.`);
  }
}

/** A queue whose lease we hold. Whatever is committed through it is fenced by that lease. */
export class HeldQueue {
  private readonly holder: string | undefined;
  private pending: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly store: Store,
    private readonly commits: SharedCommits,
    private stored: Stored<MeterQueue>,
    readonly leaseMs: number,
  ) {
    this.holder = stored.lease?.holder;
  }

  /** As of our last commit. Jobs that have come in since show after the next one. */
  get queue(): MeterQueue {
    return this.stored;
  }

  /** The queue with what has come in since our last commit. */
  async latest(): Promise<MeterQueue> {
    return (await this.store.get(queues, this.stored.id)) ?? this.stored;
  }

  get isHeld(): boolean {
    const { lease } = this.stored;
    return lease !== null && lease.holder === this.holder && Date.now() < lease.until;
  }

  /** Commits a change with other writes, and renews the lease unless the change ends it. */
  update(change: (queue: MeterQueue) => MeterQueue, writes: readonly Write[] = []): Promise<void> {
    const done = this.pending.then(() => retryOnConflict(() => this.commit(change, writes)));
    this.pending = done.catch(() => undefined);
    return done;
  }

  private async commit(
    change: (queue: MeterQueue) => MeterQueue,
    writes: readonly Write[],
  ): Promise<void> {
    const { id, lease } = this.stored;
    if (!lease || lease.holder !== this.holder) throw new LeaseLostError(id);
    const renewed = { ...this.stored, lease: { ...lease, until: Date.now() + this.leaseMs } };
    const saved = queues.save(indexed(change(renewed)), this.stored);
    try {
      await this.commits.commit([saved, ...writes]);
      this.stored = saved.document;
    } catch (error) {
      if (error instanceof ConflictError) {
        this.stored = (await this.store.get(queues, id)) ?? { ...this.stored, lease: null };
      }
      throw error;
    }
  }
}
