import { DAY_MS, MINUTE_MS, SECOND_MS } from '@meterhead/cosem';
import { asNumber, data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { clockColumn } from '../../objects/clock.js';
import {
  idisStatusColumn,
  intervals,
  loadProfile,
  type Interval,
} from '../../objects/load-profile.js';
import type { SimulatedObject } from '../../objects/object.js';
import { profileGeneric } from '../../objects/profile.js';
import { quantity, type Column, type Quantity } from '../../objects/quantity.js';
import { register } from '../../objects/registers.js';
import type { Phase } from '../../supply/supply.js';
import { ProfileSwitch } from './profile-switch.js';
import { totals } from './quantities.js';

const CAPTURING_DISABLED = 0x10;
const QUALITY_MINUTES = 10;
const PHASES: readonly Phase[] = [1, 2, 3];
const CONSUMPTION = [
  { series: 'interval', number: 1, period: 900, capacity: 5760 },
  { series: 'daily', number: 2, period: 'day', capacity: 60 },
] as const;

/** Clauses 5.7 and 5.9.4. */
export function loadProfiles(meter: VirtualMeter): SimulatedObject[] {
  const capturing = new ProfileSwitch(meter);
  const quality = voltageStatistics(meter);
  return [
    ...CONSUMPTION.map((spec) => consumption(meter, spec, capturing)),
    ...capturing.objects('0-0:96.5.3.255', '0-0:15.0.5.255', '0-0:10.0.109.255'),
    ...quality.map((one) => register(meter, one)),
    loadProfile(meter, {
      obis: '1-0:99.14.0.255',
      series: 'power-quality',
      period: QUALITY_MINUTES * 60,
      capacity: 1152,
      columns: [clockColumn(meter), idisStatusColumn(meter, '0-0:96.10.3.255'), ...quality],
    }),
  ];
}

/** 5.7.4.1: the row after an opt-out or an opt-in is marked, and those between are left out. */
function consumption(
  meter: VirtualMeter,
  { series, number, period, capacity }: (typeof CONSUMPTION)[number],
  capturing: ProfileSwitch,
): SimulatedObject {
  const changes = capturing.changesOf(number);
  const isMarked = ({ start, time }: Interval): boolean =>
    changes.some((at) => at >= start && at < time);
  const isKept = (row: Interval): boolean =>
    meter.supply.isPowered(row.time) && (isMarked(row) || capturing.isOn(number, row.start));
  const periodSeconds = period === 'day' ? DAY_MS / SECOND_MS : period;

  const plain = idisStatusColumn(meter, `0-0:96.10.${number}.255`);
  const status: Column<Interval> = {
    capture: plain.capture,
    cell: (row) =>
      data.unsigned(asNumber(plain.cell(row)) | (isMarked(row) ? CAPTURING_DISABLED : 0)),
  };
  const lacksColumn = number === 1 && meter.breaks('capture-list');

  return profileGeneric(meter, {
    obis: `1-0:99.${number}.0.255`,
    series,
    capacity,
    periodSeconds: () => periodSeconds,
    columns: [clockColumn(meter), status, ...totals(meter).slice(0, lacksColumn ? -1 : undefined)],
    rows(from, to) {
      if (changes[0] === undefined)
        return intervals(meter, period, capacity, from, to).filter(isKept);
      // Rows that were never written push none out.
      const reach = capacity + Math.ceil((meter.now() - changes[0]) / SECOND_MS / periodSeconds);
      const held = intervals(meter, period, reach, -Infinity, Infinity)
        .filter(isKept)
        .slice(-capacity);
      return held.filter(({ time }) => time >= from && time <= to);
    },
  });
}

function voltageStatistics({ supply }: VirtualMeter): Quantity[] {
  const mean = (...samples: number[]): number =>
    Math.round(samples.reduce((sum, one) => sum + one, 0) / samples.length);
  const statistics = [
    [24, mean],
    [23, Math.min],
    [26, Math.max],
  ] as const;
  return statistics.flatMap(([groupD, combine]) =>
    PHASES.map((phase) =>
      quantity({
        obis: `1-0:${12 + 20 * phase}.${groupD}.0.255`,
        unit: 'V',
        scaler: -1,
        encode: data.longUnsigned,
        rawAt(time) {
          const minutes = Array.from(
            { length: QUALITY_MINUTES },
            (_, ago) => time - ago * MINUTE_MS,
          );
          const samples = minutes
            .map((at) => supply.voltage(phase, at))
            .filter((volts) => volts > 0);
          return samples.length === 0 ? 0 : combine(...samples);
        },
      }),
    ),
  );
}
