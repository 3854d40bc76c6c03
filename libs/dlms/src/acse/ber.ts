import { encodeWith, octets, type Codec, type ValueOf } from '../apdu/codec.js';
import type { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';
import { DecodeError } from '../errors.js';

/** `{joint-iso-ccitt(2) country(16) ch(756) organisation(5) dlms-ua(8)}` */
export const DLMS_UA_ARC = [0x60, 0x85, 0x74, 0x05, 0x08] as const;

function expectByte(reader: ByteReader, expected: number): void {
  const found = reader.u8();
  if (found === expected) return;
  const problem = `Expected 0x${expected.toString(16)} in an ACSE field, found 0x${found.toString(16)}`;
  throw new DecodeError('invalid-acse', problem, reader.offset - 1);
}

/** A value of known size behind a length, which the value's own layout makes redundant. */
export function sized<T>(codec: Codec<T>): Codec<T> {
  return {
    read(reader) {
      reader.length();
      return codec.read(reader);
    },
    write: (writer, value) => writer.sized(encodeWith(codec, value)),
  };
}

export function prefixed<T>(prefix: readonly number[], codec: Codec<T>): Codec<T> {
  return {
    read(reader) {
      for (const byte of prefix) expectByte(reader, byte);
      return codec.read(reader);
    },
    write: (writer, value) => codec.write(writer.bytes(prefix), value),
  };
}

/** An explicitly tagged field: a length, then an inner tag and its value. */
export const explicit = <T>(innerTag: number, codec: Codec<T>): Codec<T> =>
  sized(prefixed([innerTag], codec));

type Fields = Record<string, readonly [tag: number, codec: Codec<unknown>]>;
type RecordOf<F extends Fields> = { readonly [K in keyof F]?: ValueOf<F[K][1]> };

/**
 * A BER sequence of optional tagged fields; those that COSEM does not use are skipped. It runs to
 * the end of the APDU even if its length says less, as the release response of some stacks does.
 */
export function taggedFields<F extends Fields>(fields: F): Codec<RecordOf<F>> {
  const entries = Object.entries(fields);
  const byTag = new Map(entries.map(([name, [tag, codec]]) => [tag, { name, codec }]));
  return {
    read(reader) {
      const start = reader.offset;
      if (reader.length() > reader.remaining) {
        throw new DecodeError('truncated', 'The ACSE APDU is shorter than its length', start);
      }
      const record: Record<string, unknown> = {};
      while (reader.remaining > 0) {
        const field = byTag.get(reader.u8());
        if (field) record[field.name] = reader.field(field.name, field.codec.read);
        else octets.read(reader);
      }
      return record as RecordOf<F>;
    },
    write(writer, record) {
      const body = new ByteWriter();
      for (const [name, [tag, codec]] of entries) {
        if (record[name] !== undefined) codec.write(body.u8(tag), record[name]);
      }
      writer.sized(body.finish());
    },
  };
}
