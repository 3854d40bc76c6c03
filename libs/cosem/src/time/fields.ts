import { ByteReader, ByteWriter, InputError, MeterheadError } from '@meterhead/dlms';

/** A COSEM date (Blue Book 4.1.6.1). A field that is left out is a wildcard. */
export interface DateFields {
  readonly year?: number;
  readonly month?: number | 'dst-begin' | 'dst-end';
  readonly day?: number | 'last' | 'second-last';
  /** Monday is 1. */
  readonly dayOfWeek?: number;
}

export interface TimeFields {
  readonly hour?: number;
  readonly minute?: number;
  readonly second?: number;
  readonly hundredths?: number;
}

export interface DateTimeFields extends DateFields, TimeFields {
  /** Minutes, with the sign that the meter gave them. */
  readonly deviation?: number;
  /** The bits of `CLOCK_STATUS`. */
  readonly status?: number;
}

export const CLOCK_STATUS = {
  invalid: 0x01,
  doubtful: 0x02,
  differentBase: 0x04,
  invalidStatus: 0x08,
  daylightSaving: 0x80,
} as const;

export const DATE_TIME_SIZE = 12;
export const NOT_SPECIFIED = 0xff;
export const NO_DEVIATION = -0x8000;
/** The standard says 720, but zones reach 14 hours. */
export const MAX_DEVIATION = 840;

const DATE_SIZE = 5;
const TIME_SIZE = 4;
const ANY_YEAR = 0xffff;
const SPECIAL_CODES = { 'dst-end': 0xfd, 'dst-begin': 0xfe, 'second-last': 0xfd, last: 0xfe };
const SPECIAL_MONTHS = ['dst-end', 'dst-begin'] as const;
const SPECIAL_DAYS = ['second-last', 'last'] as const;

export function decodeDate(bytes: Uint8Array): DateFields {
  const reader = readerOf(bytes, DATE_SIZE, 'date');
  const [year, month, day] = [reader.u16(), reader.u8(), reader.u8()];
  return {
    year: year === ANY_YEAR ? undefined : year,
    month: SPECIAL_MONTHS.find((name) => SPECIAL_CODES[name] === month) ?? specified(month),
    day: SPECIAL_DAYS.find((name) => SPECIAL_CODES[name] === day) ?? specified(day),
    dayOfWeek: specified(reader.u8()),
  };
}

export function decodeTime(bytes: Uint8Array): TimeFields {
  const fields = readerOf(bytes, TIME_SIZE, 'time').rest();
  const [hour, minute, second, hundredths] = Array.from(fields, specified);
  return { hour, minute, second, hundredths };
}

export function decodeDateTime(bytes: Uint8Array): DateTimeFields {
  const reader = readerOf(bytes, DATE_TIME_SIZE, 'date-time');
  const date = decodeDate(reader.bytes(DATE_SIZE));
  const time = decodeTime(reader.bytes(TIME_SIZE));
  const deviation = (reader.u16() << 16) >> 16;
  return {
    ...date,
    ...time,
    deviation: deviation === NO_DEVIATION ? undefined : deviation,
    status: specified(reader.u8()),
  };
}

export function encodeDate({ year, month, day, dayOfWeek }: DateFields): Uint8Array {
  return new ByteWriter()
    .u16(checked('year', year, 0, ANY_YEAR - 1) ?? ANY_YEAR)
    .u8(typeof month === 'string' ? SPECIAL_CODES[month] : byte('month', month, 1, 12))
    .u8(typeof day === 'string' ? SPECIAL_CODES[day] : byte('day', day, 1, 31))
    .u8(byte('day of the week', dayOfWeek, 1, 7))
    .finish();
}

export function encodeTime({ hour, minute, second, hundredths }: TimeFields): Uint8Array {
  return Uint8Array.of(
    byte('hour', hour, 0, 23),
    byte('minute', minute, 0, 59),
    byte('second', second, 0, 59),
    byte('hundredths', hundredths, 0, 99),
  );
}

export function encodeDateTime(fields: DateTimeFields): Uint8Array {
  return new ByteWriter()
    .bytes(encodeDate(fields))
    .bytes(encodeTime(fields))
    .u16(checked('deviation', fields.deviation, -MAX_DEVIATION, MAX_DEVIATION) ?? NO_DEVIATION)
    .u8(byte('clock status', fields.status, 0, NOT_SPECIFIED))
    .finish();
}

function readerOf(bytes: Uint8Array, size: number, what: string): ByteReader {
  if (bytes.length === size) return new ByteReader(bytes);
  throw new MeterheadError('unexpected-data', `A ${what} has ${size} bytes, not ${bytes.length}.`);
}

function specified(value: number): number | undefined {
  return value === NOT_SPECIFIED ? undefined : value;
}

function byte(name: string, value: number | undefined, min: number, max: number): number {
  return checked(name, value, min, max) ?? NOT_SPECIFIED;
}

function checked(name: string, value: number | undefined, min: number, max: number): typeof value {
  if (value === undefined || (Number.isInteger(value) && value >= min && value <= max))
    return value;
  throw new InputError('invalid-time', `The ${name} must be ${min} to ${max}, not ${value}.`);
}
