import type { MeterRecord } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import {
  Collection,
  Logger,
  NotFoundError,
  retryOnConflict,
  startLoop,
  Store,
  type Loop,
  type Page,
  type Save,
  type Stored,
  type Write,
} from '@meterhead/platform';
import { checkRequest } from '@meterhead/profiles';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { Inventory } from '../meters/inventory.js';
import { jobBatches, jobWrites, takesNoJobs, type JobBatch, type Target } from './job-batch.js';

export type BatchRequest = Omit<
  JobBatch,
  'id' | 'createdAt' | 'jobs' | 'skipped' | 'expandingSince' | 'cursor'
>;

/** The batch that a caller's idempotency key, which is the id, has already made. */
export const idempotencyKeys = new Collection<{ id: string; batchId: string }>(
  'fleet.idempotency-keys',
);

const METERS_PER_STEP = 250;
const BATCHES_AT_ONCE = 8;
const RECOVERY_INTERVAL_MS = 5000;

/** Turns requests into jobs. A large one goes on in the background, and survives a restart. */
@Injectable()
export class JobBatches implements OnApplicationBootstrap, OnModuleDestroy {
  private expansion: Loop | undefined;

  constructor(
    private readonly store: Store,
    private readonly inventory: Inventory,
    private readonly logger: Logger,
  ) {}

  onApplicationBootstrap(): void {
    this.expansion = startLoop({
      name: 'Making jobs',
      intervalMs: RECOVERY_INTERVAL_MS,
      logger: this.logger,
      step: () => retryOnConflict(() => this.expandUnfinished()),
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.expansion?.stop();
  }

  async require(id: string): Promise<Stored<JobBatch>> {
    const batch = await this.store.get(jobBatches, id);
    if (batch) return batch;
    throw new NotFoundError('unknown-batch', `There is no batch of jobs "${id}".`);
  }

  /** With a key that was used before, gives the batch that it made then. */
  async submit(request: BatchRequest, idempotencyKey?: string): Promise<JobBatch> {
    checkRequest(request.operation, JSON.parse(request.parameters));
    const batch = await retryOnConflict(async () => {
      const earlier = await this.madeEarlier(request, idempotencyKey);
      if (earlier) return earlier;
      await this.checkTarget(request.target);

      const [saved, ...jobs] = await this.nextStep(unexpanded(request));
      const claim = idempotencyKey && { id: idempotencyKey, batchId: saved.id };
      await this.store.commit([
        saved,
        ...jobs,
        ...(claim ? [idempotencyKeys.save(claim, undefined)] : []),
      ]);
      return saved.document;
    });
    if (batch.expandingSince !== null) this.expansion?.wake();
    return batch;
  }

  /** Begins batches that have been checked before, if and only if some other writes succeed. */
  async start(requests: readonly BatchRequest[], writes: readonly Write[]): Promise<void> {
    await this.store.commit([...writes, ...requests.map((one) => jobBatches.put(unexpanded(one)))]);
    this.expansion?.wake();
  }

  /** Makes no more jobs for a batch. */
  async stop(id: string): Promise<void> {
    await retryOnConflict(async () => {
      const batch = await this.require(id);
      await this.store.commit([jobBatches.save({ ...batch, expandingSince: null }, batch)]);
    });
  }

  private async madeEarlier(request: BatchRequest, key?: string): Promise<JobBatch | undefined> {
    const claim = key === undefined ? undefined : await this.store.get(idempotencyKeys, key);
    if (!claim) return undefined;
    const batch = await this.require(claim.batchId);
    const essence = ({ operation, parameters, target }: BatchRequest): string =>
      JSON.stringify([operation, parameters, target.meter, target.group]);
    if (essence(batch) === essence(request)) return batch;
    throw new InputError('idempotency-key-reused', 'That key was used for another request.');
  }

  private async checkTarget({ meter, group }: Target): Promise<void> {
    if (meter !== undefined) {
      const reason = takesNoJobs(await this.inventory.require(meter));
      if (reason) throw new InputError('takes-no-jobs', `Meter "${meter}" ${reason}.`);
    } else if ((await this.inventory.page({ group, limit: 1 })).items.length === 0) {
      const where = group === undefined ? 'The inventory' : `Group "${group}"`;
      throw new NotFoundError('no-meters', `${where} has no meters.`);
    }
  }

  private async expandUnfinished(): Promise<boolean> {
    const unfinished = { index: 'expanding', limit: BATCHES_AT_ONCE };
    const { items } = await this.store.page(jobBatches, unfinished);
    // One commit, so that the jobs of a schedule's steps reach a meter's queue together.
    const steps = await Promise.all(items.map((batch) => this.nextStep(batch, batch)));
    await this.store.commit(steps.flat());
    return items.length > 0;
  }

  private async nextStep(
    batch: JobBatch,
    stored?: Stored<JobBatch>,
  ): Promise<[Save<JobBatch>, ...Write[]]> {
    const { items: listed, next } = await this.nextMeters(batch);
    const { timeZone } = batch.target;
    const items = listed.filter((meter) => meter.timeZone === (timeZone ?? meter.timeZone));
    const able = items.filter((meter) => takesNoJobs(meter) === undefined);
    const advanced: JobBatch = {
      ...batch,
      jobs: batch.jobs + able.length,
      skipped: batch.skipped + items.length - able.length,
      expandingSince: next === null ? null : batch.expandingSince,
      cursor: next,
    };
    const jobs = able.flatMap((meter, index) => jobWrites(batch, meter, batch.jobs + index));
    return [jobBatches.save(advanced, stored), ...jobs];
  }

  private async nextMeters({ target, cursor }: JobBatch): Promise<Page<MeterRecord>> {
    const { meter, group } = target;
    if (meter !== undefined) return { items: [await this.inventory.require(meter)], next: null };
    return this.inventory.page({ group, after: cursor ?? undefined, limit: METERS_PER_STEP });
  }
}

function unexpanded(request: BatchRequest): JobBatch {
  const createdAt = Date.now();
  const progress = { jobs: 0, skipped: 0, expandingSince: createdAt, cursor: null };
  return { ...request, id: uuid(), createdAt, ...progress };
}
