import {
  InputError,
  UnexpectedDataError,
  asBoolean,
  asBytes,
  asItems,
  asNumber,
  asText,
  data,
  obisFromBytes,
  obisToBytes,
  type Data,
  type IntegerType,
  type Obis,
} from '@meterhead/dlms';
import { asCaptureObject, captureObjectToData } from '../buffers/capture-objects.js';
import { decodeDate, decodeTime, encodeDate, encodeTime } from '../time/fields.js';
import { asScalerUnit, scalerUnitToData } from '../units/scaling.js';

/** Converts between A-XDR and a plain value: lenient in what it reads, exact in what it writes. */
export interface Codec<Value> {
  decode(value: Data | undefined): Value;
  encode(value: Value): Data;
}

export type ValueOf<C> = C extends Codec<infer Value> ? Value : never;

export function codec<Value>(
  decode: (value: Data | undefined) => Value,
  encode: (value: Value) => Data,
): Codec<Value> {
  return { decode, encode };
}

function whole(type: IntegerType, min: number, max: number): Codec<number> {
  return codec(asNumber, (value) => {
    if (Number.isInteger(value) && value >= min && value <= max) return { type, value };
    throw new InputError('invalid-value', `${value} is not a whole number from ${min} to ${max}.`);
  });
}

export const integer = whole('integer', -0x80, 0x7f);
export const long = whole('long', -0x8000, 0x7fff);
export const doubleLong = whole('double-long', -0x80000000, 0x7fffffff);
export const unsigned = whole('unsigned', 0, 0xff);
export const longUnsigned = whole('long-unsigned', 0, 0xffff);
export const doubleLongUnsigned = whole('double-long-unsigned', 0, 0xffffffff);
/** An enum whose values are numbers by nature, or open to manufacturers. */
export const enumCode = whole('enum', 0, 0xff);

export const boolean = codec(asBoolean, data.boolean);
export const bytes = codec(asBytes, data.octetString);
export const bits = codec(asText, data.bitString);
export const visibleString = codec(asText, data.visibleString);
export const utf8String = codec(asText, data.utf8String);
/** Text in an octet-string. */
export const text = codec(asText, (value) => data.octetString(new TextEncoder().encode(value)));

/** A CHOICE, left as it came. */
export const any = codec<Data>(
  (value) => {
    if (value) return value;
    throw new UnexpectedDataError('a value', value);
  },
  (value) => value,
);

/** The `integer(0)` that methods without a parameter take. */
export const nothing = codec<undefined>(
  () => undefined,
  () => data.integer(0),
);

export const obis = codec<Obis>(
  (value) => obisFromBytes(asBytes(value)),
  (value) => data.octetString(obisToBytes(value)),
);
export const date = codec(
  (value) => decodeDate(asBytes(value)),
  (fields) => data.octetString(encodeDate(fields)),
);
export const time = codec(
  (value) => decodeTime(asBytes(value)),
  (fields) => data.octetString(encodeTime(fields)),
);
/** Stays bytes, because its meaning takes the meter's rules: see `resolveDateTime`. */
export const dateTime = bytes;
export const scalerUnit = codec(asScalerUnit, scalerUnitToData);
export const captureObject = codec(asCaptureObject, captureObjectToData);

/** An enum whose names are numbered from `first` on. */
export function enumeration<const Name extends string>(
  names: readonly Name[],
  first = 0,
): Codec<Name> {
  return codec(
    (value) => {
      const name = names[asNumber(value) - first];
      if (name !== undefined) return name;
      const expected = `a code from ${first} to ${first + names.length - 1}`;
      throw new UnexpectedDataError(`${expected} and not ${asNumber(value)}`, value);
    },
    (name) => {
      if (names.includes(name)) return data.enum(names.indexOf(name) + first);
      throw new InputError('invalid-value', `"${name}" is not one of ${names.join(', ')}.`);
    },
  );
}

export function array<Item>(item: Codec<Item>): Codec<readonly Item[]> {
  return codec<readonly Item[]>(
    (value) => asItems(value).map((element) => item.decode(element)),
    (items) => data.array(items.map((element) => item.encode(element))),
  );
}

export function nullable<Value>(inner: Codec<Value>): Codec<Value | null> {
  return codec(
    (value) => (value?.type === 'null-data' ? null : inner.decode(value)),
    (value) => (value === null ? data.null : inner.encode(value)),
  );
}

/** Named fields in wire order. Fields that a later version of the class appends are ignored. */
export function structure<Fields extends Record<string, Codec<unknown>>>(
  fields: Fields,
): Codec<{ readonly [Name in keyof Fields]: ValueOf<Fields[Name]> }> {
  type Value = { readonly [Name in keyof Fields]: ValueOf<Fields[Name]> };
  const entries = Object.entries(fields);
  return codec<Value>(
    (value) => {
      const items = asItems(value);
      const decoded = entries.map(([name, field], index) => [name, field.decode(items[index])]);
      return Object.fromEntries(decoded) as Value;
    },
    (value) => data.structure(...entries.map(([name, field]) => field.encode(value[name]))),
  );
}
