import { Logger, retryOnConflict, startLoop, Store, type Loop } from '@meterhead/platform';
import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { dialledIn, emptyQueue, indexed, queues } from '../../queue/meter-queue.js';
import { Replica } from '../../replica.js';

const METERS_PER_COMMIT = 500;
const INTERVAL_MS = 60_000;

/** Records in each meter's queue which replica holds its connection, so that one runs its jobs. */
@Injectable()
export class Presence implements OnApplicationBootstrap {
  /** Called when there may be jobs for meters that have just dialled in. */
  onChange: () => void = () => undefined;
  private readonly unsaved = new Map<string, { readonly connected: boolean }>();
  private loop: Loop | undefined;

  constructor(
    private readonly store: Store,
    private readonly replica: Replica,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    const step = (): Promise<boolean> => retryOnConflict(() => this.save());
    this.loop = startLoop({ name: 'Presence', intervalMs: INTERVAL_MS, logger: this.logger, step });
  }

  set(meterId: string, connected: boolean): void {
    this.unsaved.set(meterId, { connected });
    this.loop?.wake();
  }

  async stop(): Promise<void> {
    await this.loop?.stop();
  }

  private async save(): Promise<boolean> {
    if (this.unsaved.size === 0) return false;
    const changes = [...this.unsaved].slice(0, METERS_PER_COMMIT);
    const stored = await this.store.getMany(
      queues,
      changes.map(([id]) => id),
    );

    const writes = changes.flatMap(([id, { connected }]) => {
      const before = stored.get(id);
      const queue = before ?? emptyQueue(id);
      if (connected) return queues.save(indexed(dialledIn(queue, this.replica.id)), before);
      const stillOurs = queue.heldBy === this.replica.id;
      return stillOurs ? queues.save(indexed({ ...queue, heldBy: null }), before) : [];
    });
    await this.store.commit(writes);

    for (const [id, change] of changes)
      if (this.unsaved.get(id) === change) this.unsaved.delete(id);
    this.onChange();
    return this.unsaved.size > 0;
  }
}
