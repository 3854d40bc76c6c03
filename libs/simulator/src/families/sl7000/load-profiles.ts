import {
  classes,
  cosemObject,
  encodeDateTime,
  decodeDateTime,
  unitCode,
  MINUTE_MS,
  offsetMinutesAt,
  parseRangeAccess,
  RANGE_SELECTOR,
} from '@meterhead/cosem';
import { AccessError, data, type Data, type Obis, type SelectiveAccess } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { implement, type SimulatedObject } from '../../objects/object.js';
import { quantity, readingOf, type LedgerReading } from '../../objects/quantity.js';
import { dataObject } from '../../objects/registers.js';
import { boundOf } from '../../objects/selection.js';
import { channelsOf, type Channel } from './channels.js';
import { CAUSES, stretches, type Break, type Cause, type Stretch } from './intervals.js';
import { code, oneRow, scaling, stampBytes, wholeBuffer } from './values.js';

const CAPACITY = 14_400;
const CHANNEL_SLOTS = 8;
const PERIOD_MINUTES = { 1: 15, 2: 10 };

/** Chapter 11. The channel settings are apart, as only the management device has them. */
export function loadProfile(
  meter: VirtualMeter,
  number: 1 | 2,
  clockSettings: readonly Break[],
): { objects: SimulatedObject[]; channelSettings: SimulatedObject } {
  const minutes = PERIOD_MINUTES[number];
  const channels = channelsOf(meter, number);
  const held = (): Stretch[] =>
    stretches(meter, minutes * MINUTE_MS, clockSettings).slice(-CAPACITY);

  const buffer = (obis: Obis, wrap: (row: Data) => Data, series?: string): SimulatedObject =>
    implement(cosemObject(classes.profileGeneric, obis), {
      series: series
        ? { name: series, readings: (from, to) => ledgerOf(held(), channels, from, to) }
        : undefined,
      attributes: {
        buffer: {
          selectors: [RANGE_SELECTOR],
          get: (_, access) =>
            data.array(
              selected(meter, held(), access).map((row, index) =>
                wrap(encodeRow(meter, row, channels, index === 0)),
              ),
            ),
        },
      },
    });

  const information = (): Data =>
    oneRow([
      ...channels.flatMap(({ obis, scaler, unit }) => [code(obis), scaling(scaler, unit)]),
      data.octetString(stampBytes(meter, held()[0]?.from ?? meter.now())),
      data.octetString(stampBytes(meter, meter.now())),
    ]);
  const [threshold, ratio, base10] = [data.unsigned(0), data.unsigned(1), data.unsigned(0)];
  const settings = data.structure(data.longUnsigned(minutes), threshold, ratio, base10);
  const slots = Array.from({ length: CHANNEL_SLOTS }, (_, index) => settingsOf(channels[index]));
  return {
    objects: [
      buffer(`0-0:99.${number}.0.255`, (row) => row, number === 1 ? 'interval' : 'interval-2'),
      buffer(`0-0:99.${number}.2.255`, (row) => data.structure(row)),
      wholeBuffer(`0-0:99.${127 + number}.1.255`, information),
      dataObject(`0-0:136.${number - 1}.1.255`, settings),
    ],
    channelSettings: dataObject(`0-0:136.${number - 1}.2.255`, data.array(slots)),
  };
}

function settingsOf(channel: Channel | undefined): Data {
  const {
    quantityId = 255,
    scaler = 0,
    unit = '',
    cumulative = true,
    obis = ':82',
  } = channel ?? {};
  return data.structure(
    data.unsigned(quantityId),
    data.integer(scaler),
    data.unsigned(unitCode(unit)),
    data.boolean(false),
    data.unsigned(Number(cumulative)),
    data.unsigned(channel ? 0 : 255),
    data.unsigned(parseInt(obis.slice(obis.indexOf(':') + 1))),
  );
}

/** From the first row in the range to the last, with all that was recorded between them. */
function selected(meter: VirtualMeter, rows: Stretch[], access?: SelectiveAccess): Stretch[] {
  if (!access) return rows;
  if (meter.faults.noSelectiveAccess) throw new AccessError('scope-of-access-violated');
  const range = parseRangeAccess(access.parameters);
  const [from, to] = [boundOf(meter, range.from), boundOf(meter, range.to)];
  const inRange = (row: Stretch): boolean => row.to >= from && row.to <= to;
  return rows.slice(Math.max(0, rows.findIndex(inRange)), rows.findLastIndex(inRange) + 1);
}

function encodeRow(meter: VirtualMeter, row: Stretch, channels: Channel[], isFirst: boolean): Data {
  const { from, to, startedBy, endedBy, within } = row;
  const slot = (stamp: Uint8Array, cause?: Cause): Data => {
    const bits = CAUSES.map((each) => Number(each === cause)).join('');
    return data.structure(data.octetString(stamp), data.bitString(bits));
  };
  const hasStart = (startedBy !== undefined || isFirst) && !meter.breaks('undated-rows');
  return data.structure(
    hasStart ? slot(stampBytes(meter, from), startedBy) : data.null,
    endedBy ? slot(oldTime(meter, to), endedBy) : data.null,
    within ? slot(stampBytes(meter, within.from), within.cause) : data.null,
    within ? slot(stampBytes(meter, within.to), within.cause) : data.null,
    ...channels.map(({ rawIn }) => data.longUnsigned(rawIn(row))),
  );
}

/** What the clock showed as it reached an instant, before any change of season there. */
function oldTime(meter: VirtualMeter, time: number): Uint8Array {
  const wall = new Date(time + offsetMinutesAt(time - 1, meter.rules) * MINUTE_MS);
  return encodeDateTime({
    year: wall.getUTCFullYear(),
    month: wall.getUTCMonth() + 1,
    day: wall.getUTCDate(),
    hour: wall.getUTCHours(),
    minute: wall.getUTCMinutes(),
    second: wall.getUTCSeconds(),
    status: decodeDateTime(stampBytes(meter, time - 1)).status,
  });
}

/** An interval that was recorded in several rows has their sum, or the last of their averages. */
function ledgerOf(rows: Stretch[], channels: Channel[], from: number, to: number): LedgerReading[] {
  const byTime = new Map<number, Stretch[]>();
  for (const row of rows.filter(({ time }) => time >= from && time <= to)) {
    byTime.set(row.time, [...(byTime.get(row.time) ?? []), row]);
  }
  return [...byTime]
    .sort(([a], [b]) => a - b)
    .flatMap(([time, parts]) =>
      channels.map((channel) => {
        const counted = channel.cumulative ? parts : parts.slice(-1);
        const raw = counted.reduce((sum, part) => sum + channel.rawIn(part), 0);
        return readingOf(quantity({ ...channel, rawAt: () => raw }), time);
      }),
    );
}
