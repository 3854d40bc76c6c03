import { captureObject, classes, cosemObject, DAY_MS } from '@meterhead/cosem';
import { data, type Data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { activityCalendar } from '../../objects/calendar.js';
import { clockColumn } from '../../objects/clock.js';
import { fixed, implement, type SimulatedObject } from '../../objects/object.js';
import { profileGeneric } from '../../objects/profile.js';
import { dataObject } from '../../objects/registers.js';
import type { Flow } from '../../supply/supply.js';
import { EVENT, record } from './logs.js';

/** The least that clauses 5.5, 5.8 and 5.14 allow. */
export const CALENDAR_CAPACITY = { seasons: 4, weeks: 4, days: 4, switches: 5, specialDays: 200 };
const SCRIPTS = '0-0:10.0.100.255';
const ACTIVE_TARIFF = '0-0:96.14.0.255';
const LOG_CAPACITY = 30;

export interface Tariffs {
  readonly objects: SimulatedObject[];
  /** The part of a register's total that was counted in a rate, 1 or 2. */
  energy(flow: Flow, rate: number, time: number): number;
}

/** Clause 5.5. All that was counted before the meter's history begins is in rate 1. */
export function tariffs(meter: VirtualMeter): Tariffs {
  const { supply, installedAt } = meter;
  const calendar = activityCalendar(meter, {
    obis: '0-0:13.0.0.255',
    specialDaysObis: '0-0:11.0.0.255',
    scriptTable: SCRIPTS,
    daily: { 6: 2, 22: 1 },
    capacity: CALENDAR_CAPACITY,
    onActivate: () => record(meter, 'standard', EVENT.calendarActivated),
  });

  function inRate2(flow: Flow, time: number): number {
    const changes = calendar.switchesBetween(installedAt, time);
    const spans = changes.map(({ time: from, selector }, index) => {
      const to = changes[index + 1]?.time ?? time;
      return selector === 2 ? supply.energy(flow, to) - supply.energy(flow, from) : 0;
    });
    return spans.reduce((sum, part) => sum + part, 0);
  }

  const nameOf = (rate = 1): Data => data.octetString(new TextEncoder().encode(`T${rate}`));
  const log = profileGeneric<{ time: number; selector: number }>(meter, {
    obis: '0-0:99.98.11.255',
    capacity: LOG_CAPACITY,
    columns: [
      clockColumn(meter),
      { capture: captureObject(1, ACTIVE_TARIFF), cell: ({ selector }) => nameOf(selector) },
    ],
    rows: (from, to) =>
      calendar
        .switchesBetween(Math.max(installedAt, meter.now() - LOG_CAPACITY * DAY_MS), meter.now())
        .slice(-LOG_CAPACITY)
        .filter(({ time }) => time >= from && time <= to),
  });

  return {
    objects: [
      ...calendar.objects,
      implement(cosemObject(classes.scriptTable, SCRIPTS), {
        attributes: { scripts: fixed([1, 2].map((id) => ({ id, actions: [] }))) },
      }),
      dataObject(ACTIVE_TARIFF, { get: () => nameOf(calendar.scriptAt(meter.now())) }),
      log,
    ],
    energy: (flow, rate, time) =>
      rate === 2 ? inRate2(flow, time) : supply.energy(flow, time) - inRate2(flow, time),
  };
}
