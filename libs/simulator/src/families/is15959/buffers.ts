import {
  CLOCK_COLUMN,
  DAY_MS,
  ENTRY_SELECTOR,
  RANGE_SELECTOR,
  SECOND_MS,
  addLocalDays,
  captureObject,
  classes,
  scalerUnitToData,
  startOfLocalDay,
} from '@meterhead/cosem';
import { data, type Data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { clockColumn } from '../../objects/clock.js';
import { intervals } from '../../objects/load-profile.js';
import type { SimulatedObject } from '../../objects/object.js';
import { profileGeneric } from '../../objects/profile.js';
import { isQuantity, readingOf, type Column, type Row } from '../../objects/quantity.js';
import { dataObject } from '../../objects/registers.js';
import type { Table } from '../../objects/selection.js';
import type { History } from './history.js';
import type { Parameters } from './parameters.js';
import { BILLING_DATE } from './tables.js';
import type { Model } from './variant.js';

export interface Parts {
  readonly meter: VirtualMeter;
  readonly model: Model;
  readonly history: History;
  readonly parameters: Parameters;
}

const BILLS_KEPT = 6;
const SCALER_ATTRIBUTE = 3;
const DAY_SECONDS = DAY_MS / SECOND_MS;

/** A profile of one row, which is captured when it is asked for. */
export function oneRow(meter: VirtualMeter, obis: Obis, columns: Column[]): SimulatedObject {
  const rows = (): Row[] => [{ time: meter.now() }];
  return profileGeneric(meter, { obis, columns, rows, capacity: 1, selectors: [] });
}

/** It lists only the registers, so its positions differ from those of the profile it describes. */
export function scalerProfile(meter: VirtualMeter, e: number, columns: Column[]): SimulatedObject {
  const scalers = columns
    .filter(isQuantity)
    .filter(({ capture }) => capture.classId !== classes.data.classId)
    .filter(({ unit }) => !(meter.breaks('scalers') && unit === 'Wh'))
    .sort((a, b) => a.obis.localeCompare(b.obis))
    .map((source) => ({
      capture: captureObject(source.capture.classId, source.obis, SCALER_ATTRIBUTE),
      cell: () => scalerUnitToData(source),
    }));
  return oneRow(meter, `1-0:94.91.${e}.255`, scalers);
}

export function snapshot({ meter, parameters }: Parts): SimulatedObject[] {
  const columns = parameters.columns('instantaneous', clockColumn(meter));
  return [oneRow(meter, '1-0:94.91.0.255', columns), scalerProfile(meter, 3, columns)];
}

export function loadSurvey(parts: Parts, list: 'block' | 'daily'): SimulatedObject[] {
  const { meter, model, history, parameters } = parts;
  const isBlock = list === 'block';
  const columns = parameters.columns(list, clockColumn(meter));
  const periodSeconds = (): number => (isBlock ? history.captureSeconds : DAY_SECONDS);
  const capacity = (): number => (daysKept(parts) * DAY_SECONDS) / periodSeconds();
  const rows = (from: number, to: number): Row[] =>
    intervals(meter, isBlock ? periodSeconds() : 'day', capacity(), from, to).filter(
      ({ start }) => hadPowerOnDayOf(meter, start) && !(isBlock && start < history.clearedUntil),
    );

  const profile = profileGeneric(meter, {
    obis: isBlock ? '1-0:99.1.0.255' : '1-0:99.2.0.255',
    series: isBlock ? 'interval' : 'daily',
    columns,
    rows,
    periodSeconds,
    capacity: capacity(),
    selectors: [RANGE_SELECTOR],
    encode: model.buffer === 'compact' ? (table) => compact(table, periodSeconds()) : undefined,
    behaviour: { attributes: { profileEntries: { get: capacity } } },
  });
  return [profile, scalerProfile(meter, isBlock ? 4 : 5, columns)];
}

/** The closed bills, and the running period under the present time. */
export function billing({ meter, model, history, parameters }: Parts): SimulatedObject[] {
  const date = { ...clockColumn(meter), capture: captureObject(3, BILLING_DATE) };
  const columns = parameters.columns('billing', date);
  const closed = (): number[] => history.bills.slice(-BILLS_KEPT);
  const rows = (): Row[] => {
    const running = meter.breaks('running-bill') ? [] : [meter.now()];
    const all = [...closed(), ...running].map((time) => ({ time }));
    return model.bills === 'newest-first' ? all.toReversed() : all;
  };
  const quantities = columns.filter(isQuantity);

  const profile = profileGeneric(meter, {
    obis: '1-0:98.1.0.255',
    columns,
    rows,
    capacity: BILLS_KEPT + 1,
    selectors: [ENTRY_SELECTOR],
    encode: model.buffer === 'compact' ? (table) => compact(table, 0) : undefined,
    behaviour: {
      series: {
        name: 'billing',
        readings: (from, to) =>
          closed()
            .filter((time) => time >= from && time <= to)
            .flatMap((time) => quantities.map((one) => readingOf(one, time))),
      },
    },
  });
  const available = dataObject('0-0:0.1.1.255', { get: () => data.unsigned(closed().length) });
  return [profile, scalerProfile(meter, 6, columns), available];
}

/** B-3 and E-7. */
function daysKept({ model, history }: Parts): number {
  if (model.category === 'C3') return 35;
  return history.captureSeconds === 900 ? 22 : 45;
}

/** B-3: a day with any power at all has every row, and a day without has none. */
function hadPowerOnDayOf({ supply, rules }: VirtualMeter, time: number): boolean {
  return !supply.outages.some(({ from, to }) => {
    const midnight = startOfLocalDay(time, rules);
    return from <= midnight && to >= addLocalDays(midnight, 1, rules);
  });
}

/** 11.3.6: in a compact array, an empty string stands for a time that the row before implies. */
function compact({ rows, columns }: Table<Row>, periodSeconds: number): Data {
  const entries = rows.map((row, position) => {
    const follows = rows[position - 1]?.time === row.time - periodSeconds * SECOND_MS;
    const cells = columns.map((column) =>
      follows && column.capture.obis === CLOCK_COLUMN.obis
        ? data.octetString(new Uint8Array())
        : column.cell(row),
    );
    return data.structure(...cells);
  });
  return entries.length === 0 ? data.array([]) : data.compactArray(entries);
}
