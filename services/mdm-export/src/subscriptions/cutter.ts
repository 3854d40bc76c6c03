import { fleetCalls } from '@meterhead/contracts';
import { Calls, Store, type Stored } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { idsUnder } from '../document-id.js';
import { events, eventView, type EventView } from '../events/event.js';
import { Exporter } from '../exports/exporter.js';
import type { Exported, MeterRecords } from '../exports/records.js';
import { Report } from '../exports/report.js';
import { Codes } from '../formats/codes.js';
import { batchWrites } from './batch.js';
import { changedRecords } from './changed-records.js';
import { changes, type Change } from './changes.js';
import {
  definitionOf,
  nextDue,
  subscriptions,
  type Definition,
  type Subscription,
} from './subscription.js';

const CHANGES_PER_BATCH = 1000;
/** A batch ends with the bucket that takes it past this. */
const RECORDS_PER_BATCH = 5000;

type Group = [Stored<Change>, ...Stored<Change>[]];

interface Gathered {
  readonly taken: Stored<Change>[];
  readonly records: Exported[][];
  readonly events: EventView[][];
}

/** Turns a subscription's changes into its next batch. */
@Injectable()
export class Cutter {
  constructor(
    private readonly store: Store,
    private readonly calls: Calls,
    private readonly exporter: Exporter,
    private readonly codes: Codes,
  ) {}

  /** One commit takes the changes and keeps the batch, and fails if another replica was first. */
  async cut(subscription: Stored<Subscription>): Promise<void> {
    const shape = definitionOf(subscription);
    const groups = await this.nextGroups(subscription);
    if (groups.length === 0) {
      // A scheduled run is one pass, or data that keeps arriving would never let it end.
      const dueAt = nextDue(shape);
      await this.store.commit([
        subscriptions.save({ ...subscription, cursor: null, dueAt }, subscription),
      ]);
      return;
    }

    const report = new Report();
    const { taken, ...data } = await this.gather(groups, shape, report);
    const pieces = [...data.records, ...data.events];
    const document = { id: uuid(), createdAt: Date.now(), shape, codes: this.codes, report };
    const sequence = subscription.sequence + 1;
    const isEmpty = pieces.every(({ length }) => length === 0) && report.view().omitted === 0;
    const batch = {
      subscription: subscription.id,
      sequence,
      meterIds: [...new Set(taken.map(({ meterId }) => meterId))],
      oldest: Math.min(...taken.map(({ createdAt }) => createdAt)),
      traces: [...new Set(taken.flatMap(({ trace }) => trace ?? []))],
    };
    const cut = {
      cursor: taken.at(-1)?.id ?? null,
      ...(!isEmpty && { sequence, pending: document.id }),
    };
    await this.store.commit([
      subscriptions.save({ ...subscription, ...cut }, subscription),
      ...taken.map((change) => changes.deleteUnchanged(change)),
      ...(isEmpty ? [] : await batchWrites(data, document, batch)),
    ]);
  }

  /** The changes after the cursor, by bucket or event. */
  private async nextGroups({ id, cursor }: Subscription): Promise<Group[]> {
    const range = { ...idsUnder(id), ...(cursor !== null && { from: cursor }) };
    const { items, next } = await this.store.page(changes, { ...range, limit: CHANGES_PER_BATCH });
    const groups = new Map<string, Group>();
    for (const change of items) {
      if (!groups.get(change.target)?.push(change)) groups.set(change.target, [change]);
    }
    // The end of the page may have split the last one.
    return [...groups.values()].slice(0, next !== null && groups.size > 1 ? -1 : undefined);
  }

  private async gather(groups: Group[], shape: Definition, report: Report): Promise<Gathered> {
    const ids = [...new Set(groups.map(([{ meterId }]) => meterId))];
    const found = await this.calls.invoke(fleetCalls.findMeters, { ids });
    const members = found.filter(
      (one) => shape.group === undefined || one.groups.includes(shape.group),
    );
    const meters = new Map(members.map((meter) => [meter.id, meter]));

    const gathered: Gathered = { taken: [], records: [], events: [] };
    let [count, open]: [number, MeterRecords | undefined] = [0, undefined];
    for (const group of groups) {
      if (count >= RECORDS_PER_BATCH) break;
      gathered.taken.push(...group);
      const meter = meters.get(group[0].meterId);
      if (!meter) continue;
      if (shape.content === 'events') {
        const event = await this.store.get(events, group[0].target);
        if (event && (shape.events?.includes(event.name) ?? true))
          gathered.events.push([eventView(event)]);
        continue;
      }
      if (open?.meterId !== meter.id) open = await this.exporter.open(meter, shape, report);
      const records = await changedRecords(this.store, open, group);
      gathered.records.push(records);
      count += records.length;
    }
    return gathered;
  }
}
