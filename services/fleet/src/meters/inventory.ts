import type { MeterRecord } from '@meterhead/contracts';
import {
  Collection,
  NotFoundError,
  Store,
  type Page,
  type Stored,
  type Write,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';

export const meters = new Collection<MeterRecord>('fleet.meters');

/** The meter that has each system title, which is the id. */
export const systemTitles = new Collection<{ id: string; meterId: string }>('fleet.system-titles');

export const memberships = new Collection<{ id: string; group: string; meterId: string }>(
  'fleet.memberships',
  { byGroup: ['group', 'meterId'] },
);

export interface MeterPageRequest {
  readonly group?: string;
  readonly after?: string;
  readonly limit: number;
}

/** The writes that store a meter and keep its look-ups true. */
export function meterWrites(meter: MeterRecord, before: Stored<MeterRecord> | undefined): Write[] {
  const { id: meterId, systemTitle, groups } = meter;
  const membership = (group: string): string => JSON.stringify([group, meterId]);
  const left = before?.groups.filter((group) => !groups.includes(group)) ?? [];
  const oldTitle = before?.systemTitle === systemTitle ? null : before?.systemTitle;
  return [
    meters.save(meter, before),
    ...groups.map((group) => memberships.put({ id: membership(group), group, meterId })),
    ...left.map((group) => memberships.delete(membership(group))),
    ...(systemTitle ? [systemTitles.put({ id: systemTitle, meterId })] : []),
    ...(oldTitle ? [systemTitles.delete(oldTitle)] : []),
  ];
}

@Injectable()
export class Inventory {
  constructor(private readonly store: Store) {}

  async require(id: string): Promise<Stored<MeterRecord>> {
    const meter = await this.store.get(meters, id);
    if (meter) return meter;
    throw new NotFoundError('unknown-meter', `There is no meter "${id}".`);
  }

  async find(ids: readonly string[], titles: readonly string[]): Promise<MeterRecord[]> {
    const owners = await this.store.getMany(systemTitles, titles);
    const wanted = new Set([...ids, ...[...owners.values()].map(({ meterId }) => meterId)]);
    return [...(await this.store.getMany(meters, [...wanted])).values()];
  }

  async page({ group, after, limit }: MeterPageRequest): Promise<Page<MeterRecord>> {
    if (group === undefined) return this.store.page(meters, { after, limit });
    const range = { index: 'byGroup', equal: [group] };
    const { items, next } = await this.store.page(memberships, { ...range, after, limit });
    const ids = items.map(({ meterId }) => meterId);
    const found = await this.store.getMany(meters, ids);
    return { items: ids.flatMap((id) => found.get(id) ?? []), next };
  }

  count(group?: string): Promise<number> {
    return group === undefined
      ? this.store.count(meters)
      : this.store.count(memberships, { index: 'byGroup', equal: [group] });
  }
}
