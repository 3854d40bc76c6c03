import { readCount } from '../axdr/limits.js';
import { writeInteger } from '../axdr/write-scalar.js';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { DecodeError, InputError } from '../errors.js';

/**
 * Both directions of one ASN.1 type in A-XDR. Each service is declared once from the pieces below,
 * which gives its decoder, its encoder, its TypeScript type and the spans of its fields.
 */
export interface Codec<T> {
  readonly read: (reader: ByteReader) => T;
  write(writer: ByteWriter, value: T): unknown;
}

export type ValueOf<C> = C extends Codec<infer T> ? T : never;

type Flat<T> = { readonly [K in keyof T]: T[K] } & {};
type OptionalKeys<F> = { [K in keyof F]: undefined extends ValueOf<F[K]> ? K : never }[keyof F];
type SequenceOf<F> = Flat<
  { [K in Exclude<keyof F, OptionalKeys<F>>]: ValueOf<F[K]> } & {
    [K in OptionalKeys<F>]?: ValueOf<F[K]>;
  }
>;
type Alternatives = Record<string, readonly [tag: number, codec: Codec<object>]>;
type Labelled<Label, T> = T extends unknown ? Flat<Label & T> : never;
type ChoiceOf<Key extends string, A extends Alternatives> = {
  [Name in keyof A]: Labelled<Record<Key, Name>, ValueOf<A[Name][1]>>;
}[keyof A];

export const u8: Codec<number> = {
  read: (reader) => reader.u8(),
  write: (writer, value) => writeInteger(writer, 'unsigned', value),
};

export const u16: Codec<number> = {
  read: (reader) => reader.u16(),
  write: (writer, value) => writeInteger(writer, 'long-unsigned', value),
};

export const u32: Codec<number> = {
  read: (reader) => reader.u32(),
  write: (writer, value) => writeInteger(writer, 'double-long-unsigned', value),
};

export const octets: Codec<Uint8Array> = {
  read: (reader) => reader.sized(),
  write: (writer, value) => writer.sized(value),
};

export const flag: Codec<boolean> = mapped(u8, Boolean, Number);

export function mapped<Wire, T>(
  codec: Codec<Wire>,
  fromWire: (wire: Wire) => T,
  toWire: (value: T) => Wire,
): Codec<T> {
  return {
    read: (reader) => fromWire(codec.read(reader)),
    write: (writer, value) => codec.write(writer, toWire(value)),
  };
}

/** Any flag but zero means present: an Iskra Mx382 sends 09. */
export function optional<T>(codec: Codec<T>): Codec<T | undefined> {
  return {
    read: (reader) => (reader.u8() === 0 ? undefined : codec.read(reader)),
    write: (writer, value) =>
      value === undefined ? writer.u8(0) : codec.write(writer.u8(1), value),
  };
}

export function listOf<T>(codec: Codec<T>): Codec<readonly T[]> {
  return {
    read: (reader) =>
      Array.from({ length: readCount(reader) }, (_, index) =>
        reader.field(String(index), codec.read),
      ),
    write(writer, values) {
      writer.length(values.length);
      for (const value of values) codec.write(writer, value);
    },
  };
}

/** An absent optional field leaves no key behind. */
export function sequence<F extends Record<string, Codec<unknown>>>(
  fields: F,
): Codec<SequenceOf<F>> {
  const entries = Object.entries(fields).map(([name, codec]) => ({ name, codec }));
  return {
    read(reader) {
      const record: Record<string, unknown> = {};
      for (const { name, codec } of entries) {
        const value = reader.field(name, codec.read);
        if (value !== undefined) record[name] = value;
      }
      return record as SequenceOf<F>;
    },
    write(writer, record: Record<string, unknown>) {
      for (const { name, codec } of entries) codec.write(writer, record[name]);
    },
  };
}

/** A tag byte and what it selects. The alternative's name goes into the field `key`. */
export function choice<Key extends string, A extends Alternatives>(
  what: string,
  key: Key,
  alternatives: A,
): Codec<ChoiceOf<Key, A>> {
  const byTag = new Map(
    Object.entries(alternatives).map(([name, [tag, codec]]) => [tag, { name, codec }]),
  );
  return {
    read(reader) {
      const tag = reader.field(key, u8.read);
      const found = byTag.get(tag);
      if (!found) {
        const problem = `Tag 0x${tag.toString(16).toUpperCase()} is not a known ${what}`;
        throw new DecodeError('unknown-tag', problem, reader.offset - 1);
      }
      const value = found.codec.read(reader) as Record<string, unknown>;
      value[key] = found.name;
      return value as ChoiceOf<Key, A>;
    },
    write(writer, value) {
      const name = (value as Record<Key, string>)[key];
      const found = alternatives[name];
      if (!found) throw new InputError('invalid-apdu', `"${name}" is not a known ${what}.`);
      found[1].write(writer.u8(found[0]), value);
    },
  };
}

/** One byte with names. A number that has none reads as `unknown-N`, so no refusal is lost. */
export function enumerated<Name extends string>(
  numbers: Readonly<Record<Name, number>>,
): Codec<Name | `unknown-${number}`> {
  const names = new Map(Object.entries(numbers).map(([name, number]) => [number, name as Name]));
  return mapped<number, Name | `unknown-${number}`>(
    u8,
    (number) => names.get(number) ?? `unknown-${number}`,
    (name) => (name in numbers ? numbers[name as Name] : Number(name.replace('unknown-', ''))),
  );
}

export function encodeWith<T>(codec: Codec<T>, value: T): Uint8Array {
  const writer = new ByteWriter();
  codec.write(writer, value);
  return writer.finish();
}

export function decodeWith<T>(codec: Codec<T>, bytes: Uint8Array): T {
  const reader = new ByteReader(bytes);
  const value = codec.read(reader);
  reader.expectEnd('the joined blocks');
  return value;
}
