import { setMaxListeners } from 'node:events';
import { SECOND_MS } from '@meterhead/cosem';
import { failureOf, MeterheadError } from '@meterhead/dlms';
import {
  acrossTraces,
  BackgroundWork,
  ConflictError,
  Logger,
  retryOnConflict,
  Store,
  type Stored,
  type Write,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { retryTime } from '../destinations/backoff.js';
import { Destinations } from '../destinations/destinations.js';
import { idsUnder } from '../document-id.js';
import { batches, fileOf } from './batch.js';
import { changes } from './changes.js';
import { Cutter } from './cutter.js';
import { Replayer } from './replayer.js';
import {
  definitionOf,
  MAX_SUBSCRIPTIONS,
  subscriptions,
  type Subscription,
} from './subscription.js';

const LOOK_EVERY_MS = SECOND_MS / 2;
const IDLE_MS = 5 * SECOND_MS;
/** It only saves work: two replicas at one subscription send the same batch, and one commit wins. */
const CLAIM_MS = 10 * SECOND_MS;

/** Moves every subscription on, each by itself, so that a dead destination holds up no other. */
@Injectable()
export class Courier extends BackgroundWork {
  private readonly running = new Map<string, Promise<void>>();
  private restMs = IDLE_MS;

  constructor(
    private readonly store: Store,
    private readonly cutter: Cutter,
    private readonly replayer: Replayer,
    private readonly destinations: Destinations,
    private readonly logger: Logger,
  ) {
    super({ name: 'Exporting', intervalMs: () => this.restMs, logger });
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    await Promise.all(this.running.values());
  }

  protected async step(signal: AbortSignal): Promise<boolean> {
    const limit = 2 * MAX_SUBSCRIPTIONS;
    setMaxListeners(2 * limit, signal);
    const { items } = await this.store.page(subscriptions, { limit });
    this.restMs = items.length > 0 ? LOOK_EVERY_MS : IDLE_MS;
    for (const subscription of items) {
      const { id } = subscription;
      if (this.running.has(id) || !(await this.hasWork(subscription))) continue;
      this.running.set(id, this.run(subscription, signal));
    }
    return false;
  }

  private async run(subscription: Stored<Subscription>, signal: AbortSignal): Promise<void> {
    const { id } = subscription;
    try {
      await this.work(subscription, signal).finally(() => this.running.delete(id));
      this.wake();
    } catch (error) {
      // Another replica, or a user, has changed it. The next look starts from there.
      if (error instanceof ConflictError) return;
      this.logger.warn({ subscription: id }, `Exporting paused. ${failureOf(error).message}`);
    }
  }

  private async hasWork(subscription: Subscription): Promise<boolean> {
    const { id, pending, replay, dueAt, restsUntil } = subscription;
    const { paused, cron } = definitionOf(subscription);
    if (paused || restsUntil > Date.now()) return false;
    if (pending !== null || replay !== null) return true;
    if (cron !== undefined) return dueAt <= Date.now();
    return (await this.store.page(changes, { ...idsUnder(id), limit: 1 })).items.length > 0;
  }

  private async work(found: Stored<Subscription>, signal: AbortSignal): Promise<void> {
    const claim = subscriptions.save({ ...found, restsUntil: Date.now() + CLAIM_MS }, found);
    await this.store.commit([claim]);
    let outcome: Partial<Subscription> = { restsUntil: 0, failures: 0, failure: null };
    try {
      await this.advance(claim.document, signal);
    } catch (error) {
      outcome =
        signal.aborted || error instanceof ConflictError
          ? { restsUntil: 0 }
          : this.failed(found, error);
    }
    await this.update(found.id, (current) => [
      subscriptions.save({ ...current, ...outcome }, current),
    ]);
  }

  private failed(
    { id, failures, failure: earlier }: Subscription,
    error: unknown,
  ): Partial<Subscription> {
    const failure = failureOf(error);
    if (failure.code !== earlier?.code) {
      const err = error instanceof MeterheadError ? undefined : error;
      this.logger.warn({ subscription: id, err }, `An export will be retried. ${failure.message}`);
    }
    return { failure, failures: failures + 1, restsUntil: retryTime(failures + 1) };
  }

  private advance(subscription: Stored<Subscription>, signal: AbortSignal): Promise<void> {
    const { pending, replay } = subscription;
    if (pending !== null) return this.deliver(subscription, pending, signal);
    return replay
      ? this.replayer.step(subscription, replay, signal)
      : this.cutter.cut(subscription);
  }

  private async deliver(
    subscription: Subscription,
    id: string,
    signal: AbortSignal,
  ): Promise<void> {
    const [batch, content] = [await this.store.get(batches, id), await fileOf(this.store, id)];
    if (!batch || !content)
      throw new MeterheadError('batch-missing', `Batch ${id} is not in the database.`);
    const parcel = { ...batch.manifest, content, manifest: JSON.stringify(batch.manifest) };
    const attributes = { 'meterhead.subscription': subscription.id, 'meterhead.batch.id': id };
    await acrossTraces({ name: 'export', kind: 'PRODUCER', attributes }, batch.traces, () =>
      this.destinations.deliver(definitionOf(subscription).destination, parcel, signal),
    );

    const deliveredAt = Date.now();
    await this.update(subscription.id, (current) =>
      current.pending === id
        ? [
            subscriptions.save({ ...current, pending: null, deliveredAt }, current),
            batches.put({ ...batch, deliveredAt }),
          ]
        : [],
    );
  }

  private update(id: string, change: (current: Stored<Subscription>) => Write[]): Promise<void> {
    return retryOnConflict(async () => {
      const current = await this.store.get(subscriptions, id);
      if (current) await this.store.commit(change(current));
    });
  }
}
