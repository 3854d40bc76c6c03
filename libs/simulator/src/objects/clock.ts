import {
  CLOCK_COLUMN,
  CLOCK_STATUS,
  MINUTE_MS,
  SECOND_MS,
  classes,
  cosemObject,
  isDstAt,
  resolveDateTime,
} from '@meterhead/cosem';
import { AccessError, data } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { command, fixed, implement, type SimulatedObject } from './object.js';
import type { Column } from './quantity.js';

const MAX_SHIFT_SECONDS = 900;
const DST_MINUTES = 60;

/** Class 8. `onAdjust` runs after each change, for the family to log it. */
export function clock(
  meter: VirtualMeter,
  onAdjust?: (from: number, to: number) => void,
): SimulatedObject {
  const adjust = (to: number): void => {
    const from = meter.now();
    meter.setClock(to);
    onAdjust?.(from, to);
  };
  const roundTo = (step: number): void => adjust(Math.round(meter.now() / step) * step);

  return implement(cosemObject(classes.clock, CLOCK_COLUMN.obis), {
    attributes: {
      time: {
        get: () => meter.stamp(meter.now()),
        set(bytes) {
          const resolved = resolveDateTime(bytes, meter.rules, meter.now() - MINUTE_MS);
          if (!resolved) throw new AccessError('other-reason');
          adjust(resolved.time);
        },
      },
      timeZone: {
        get: () => meter.standardOffset * (meter.rules.deviationSign === 'inverted' ? 1 : -1),
      },
      status: { get: () => (isDstAt(meter.now(), meter.rules) ? CLOCK_STATUS.daylightSaving : 0) },
      daylightSavingsDeviation: fixed(DST_MINUTES),
      daylightSavingsEnabled: { get: () => meter.rules.observesDst },
      clockBase: fixed('crystal'),
    },
    methods: {
      adjustToQuarter: command(() => roundTo(15 * MINUTE_MS)),
      adjustToMinute: command(() => roundTo(MINUTE_MS)),
      shiftTime: command((seconds) => {
        if (Math.abs(seconds) > MAX_SHIFT_SECONDS) throw new AccessError('other-reason');
        adjust(meter.now() + seconds * SECOND_MS);
      }),
    },
  });
}

export function clockColumn(meter: VirtualMeter): Column {
  return { capture: CLOCK_COLUMN, cell: ({ time }) => data.octetString(meter.stamp(time)) };
}
