import type { MeterRecord } from '@meterhead/contracts';
import { Settings, Store } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { coverages, WATCHED_SERIES } from '../completeness/coverage.js';
import { idRange } from '../document-id.js';
import { events, eventView, type EventView } from '../events/event.js';
import { dayOf, spanOf } from '../readings/bucket.js';
import { Readings } from '../readings/readings.js';
import { mdmSettings } from '../settings.js';
import { History } from '../validation/history.js';
import { rulesOf } from '../validation/rules.js';
import { Validator } from '../validation/validator.js';
import { inOrder, MeterRecords, type Exported } from './records.js';
import type { Report } from './report.js';
import type { Selection } from './selection.js';

/** Streams a meter's validated records, a UTC day at a time. */
@Injectable()
export class Exporter {
  private readonly maxWatts: number;

  constructor(
    private readonly store: Store,
    private readonly stored: Readings,
    settings: Settings,
  ) {
    this.maxWatts = settings.read(mdmSettings).METERHEAD_SPIKE_WATTS;
  }

  async open(meter: MeterRecord, selection: Selection, report: Report): Promise<MeterRecords> {
    const history = new History(this.store, meter.id);
    const validator = new Validator(history, rulesOf(meter, this.maxWatts));
    const needsSeries = selection.content === 'consumption' && selection.series === undefined;
    const series = needsSeries ? await this.mainSeries(meter) : selection.series;
    return new MeterRecords(meter.id, validator, { ...selection, series }, report);
  }

  async *records(
    meter: MeterRecord,
    wanted: Selection,
    report: Report,
  ): AsyncGenerator<Exported[]> {
    const records = await this.open(meter, wanted, report);
    const { history } = records.validator;
    const { content, series, estimate, to } = records.selection;

    for await (const day of this.stored.days(meter.id, wanted)) {
      const found: Exported[][] = [];
      for (const bucket of day.filter((one) => records.takes(one.series))) {
        const sheet = history.open(bucket);
        found.push(
          await (content === 'readings' ? records.readings(sheet) : records.consumption(sheet)),
        );
      }
      yield inOrder(found.flat());
    }
    // A gap that begins within the period is estimated from the value that ends it.
    if (estimate && series !== undefined && to !== undefined) {
      const lastBucket = dayOf(to) + spanOf(WATCHED_SERIES) - 1;
      const next = await history.beside(series, lastBucket, 1);
      if (next) yield inOrder(await records.consumption(next));
    }
  }

  async *events(meter: MeterRecord, selection: Selection): AsyncGenerator<EventView[]> {
    for await (const page of this.store.scan(events, idRange([meter.id], selection))) {
      yield page.filter(({ name }) => selection.events?.includes(name) ?? true).map(eventView);
    }
  }

  /** The load profile or, for a meter that has never delivered one, its pushes. */
  private async mainSeries({ id }: MeterRecord): Promise<string> {
    const coverage = await this.store.get(coverages, id);
    return coverage?.periodSeconds ? WATCHED_SERIES : 'push';
  }
}
