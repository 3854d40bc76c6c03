import { classes, decodeDateTime, instantsOfWallTime, isDstAt, SECOND_MS } from '@meterhead/cosem';
import { AccessError, asBytes, data, type Data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { clock } from '../../objects/clock.js';
import type { SimulatedObject } from '../../objects/object.js';
import { quantity } from '../../objects/quantity.js';
import { register } from '../../objects/registers.js';
import { EVENT, record } from './logs.js';

const LEAST_SHIFT_SECONDS = 2;

/** Clause 5.4. */
export function ksmwClock(meter: VirtualMeter): SimulatedObject[] {
  const limit = (): number => (meter.breaks('shift-limit') ? 60 : 9);
  const log = (from: number, to: number): void => {
    record(meter, 'standard', EVENT.clockAdjustedFrom, Math.min(from, to));
    record(meter, 'standard', EVENT.clockAdjustedTo, to);
  };

  function set(value: Data): void {
    const from = meter.now();
    const to = instantOf(meter, asBytes(value));
    const seconds = Math.abs(to - from) / SECOND_MS;
    if (seconds >= limit()) {
      meter.setClock(to);
      log(from, to);
    } else if (seconds >= LEAST_SHIFT_SECONDS) {
      meter.drift(to - from);
    }
  }

  const plain = clock(meter, log);
  const { index } = classes.clock.attributes.time;
  return [
    { ...plain, attributes: { ...plain.attributes, [index]: { ...plain.attributes[index], set } } },
    register(
      meter,
      quantity({ obis: '1-0:0.9.11.255', unit: 's', rawAt: limit, encode: data.unsigned }),
    ),
  ];
}

/** Deviation and status are ignored. A skipped time is refused, and a repeated one keeps the season. */
function instantOf(meter: VirtualMeter, bytes: Uint8Array): number {
  const { rules } = meter;
  const { year, month, day, hour, minute, second = 0 } = decodeDateTime(bytes);
  const wall = Date.UTC(
    Number(year),
    Number(month) - 1,
    Number(day),
    Number(hour),
    Number(minute),
    second,
  );
  const candidates = Number.isNaN(wall) ? [] : instantsOfWallTime(wall, rules);
  const inSummer = isDstAt(meter.now(), rules);
  const time = candidates.find((one) => isDstAt(one, rules) === inSummer) ?? candidates[0];
  if (time === undefined) throw new AccessError('other-reason');
  return time;
}
