import { fleetCalls, type MeterRecord } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import {
  BackgroundWork,
  Calls,
  Logger,
  NotFoundError,
  retryOnConflict,
  Store,
  type Page,
  type Stored,
  type Write,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { enrolling, rotations, whyUnreachable, type Rotation } from './rotation.js';

export type RotationRequest = Pick<Rotation, 'task' | 'target' | 'options' | 'origin'>;

const METERS_PER_STEP = 250;
const RECOVERY_INTERVAL_MS = 5000;

function newRotation(request: RotationRequest): Rotation {
  const createdAt = Date.now();
  return { ...request, id: uuid(), createdAt, expandingSince: createdAt, cursor: null };
}

function advancing(
  rotation: Rotation,
  { items, next }: Page<MeterRecord>,
  stored?: Stored<Rotation>,
): Write[] {
  const expandingSince = next === null ? null : rotation.expandingSince;
  return [
    rotations.save({ ...rotation, expandingSince, cursor: next }, stored),
    ...items.flatMap((meter) => enrolling(rotation, meter, Date.now())),
  ];
}

/** The writes that begin a rotation of exactly these meters. */
export function rotationOf(request: RotationRequest, items: MeterRecord[]): Write[] {
  return advancing(newRotation(request), { items, next: null });
}

/** Gives each meter of a rotation its job. A large one goes on in the background, over restarts. */
@Injectable()
export class Rotations extends BackgroundWork {
  constructor(
    private readonly store: Store,
    private readonly calls: Calls,
    logger: Logger,
  ) {
    super({ name: 'Starting rotations', intervalMs: RECOVERY_INTERVAL_MS, logger });
  }

  async start(request: RotationRequest): Promise<Rotation> {
    const rotation = newRotation(request);
    const first = await this.nextMeters(rotation);
    checkTarget(request.target, first.items);
    await this.store.commit(advancing(rotation, first));
    this.wake();
    return this.require(rotation.id);
  }

  async require(id: string): Promise<Rotation> {
    const rotation = await this.store.get(rotations, id);
    if (rotation) return rotation;
    throw new NotFoundError('unknown-rotation', `There is no rotation "${id}".`);
  }

  protected step(): Promise<boolean> {
    return retryOnConflict(() => this.expandOldest());
  }

  private async expandOldest(): Promise<boolean> {
    const [rotation] = (await this.store.page(rotations, { index: 'expanding', limit: 1 })).items;
    if (!rotation) return false;
    await this.store.commit(advancing(rotation, await this.nextMeters(rotation), rotation));
    return true;
  }

  private async nextMeters({
    target: { meter, group },
    cursor,
  }: Rotation): Promise<Page<MeterRecord>> {
    if (meter !== undefined) {
      return {
        items: await this.calls.invoke(fleetCalls.findMeters, { ids: [meter] }),
        next: null,
      };
    }
    return this.calls.invoke(fleetCalls.listMeters, {
      group,
      after: cursor ?? undefined,
      limit: METERS_PER_STEP,
    });
  }
}

function checkTarget({ meter, group }: Rotation['target'], [first]: MeterRecord[]): void {
  if (meter === undefined) {
    const where = group === undefined ? 'The inventory' : `Group "${group}"`;
    if (!first) throw new NotFoundError('no-meters', `${where} has no meters.`);
    return;
  }
  if (!first) throw new NotFoundError('unknown-meter', `There is no meter "${meter}".`);
  const reason = whyUnreachable(first);
  if (reason !== undefined) throw new InputError('takes-no-jobs', reason);
}
