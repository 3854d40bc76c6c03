import { MINUTE_MS } from './calendar.js';
import { CLOCK_STATUS, DATE_TIME_SIZE, NOT_SPECIFIED, NO_DEVIATION } from './fields.js';
import type { TimeRules } from './resolve.js';
import { zoneOf } from './zone.js';

export interface StampOptions {
  /** False leaves the deviation unspecified, as does the rule `ignore`. */
  readonly deviation: boolean;
  /** False leaves the clock status unspecified. */
  readonly status?: boolean;
}

/** An instant as the meter's clock would show it: the inverse of `resolveDateTime`. */
export function dateTimeAt(time: number, rules: TimeRules, options: StampOptions): Uint8Array {
  const { offset, standardOffset } = zoneOf(rules).spanAt(time);
  const wall = new Date(time + offset * MINUTE_MS);
  const signed = rules.deviationSign === 'standard' ? -offset : offset;
  const deviation = options.deviation && rules.deviationSign !== 'ignore' ? signed : NO_DEVIATION;
  const status = offset === standardOffset ? 0 : CLOCK_STATUS.daylightSaving;

  const bytes = new Uint8Array(DATE_TIME_SIZE);
  bytes[0] = wall.getUTCFullYear() >> 8;
  bytes[1] = wall.getUTCFullYear();
  bytes[2] = wall.getUTCMonth() + 1;
  bytes[3] = wall.getUTCDate();
  bytes[4] = wall.getUTCDay() || 7;
  bytes[5] = wall.getUTCHours();
  bytes[6] = wall.getUTCMinutes();
  bytes[7] = wall.getUTCSeconds();
  bytes[8] = wall.getUTCMilliseconds() / 10;
  bytes[9] = deviation >> 8;
  bytes[10] = deviation;
  bytes[11] = options.status === false ? NOT_SPECIFIED : status;
  return bytes;
}
