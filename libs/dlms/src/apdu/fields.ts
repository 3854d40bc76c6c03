import type { Data } from '../axdr/data.js';
import { readData } from '../axdr/decode.js';
import { writeData } from '../axdr/encode.js';
import { writeInteger } from '../axdr/write-scalar.js';
import { DecodeError } from '../errors.js';
import { obisFromBytes, obisToBytes, type Obis } from '../logical-name.js';
import { flag, octets, optional, sequence, u16, u32, u8, type Codec } from './codec.js';
import { dataAccessResult, type DataAccessResult } from './results.js';

/** The service-class bit of an invoke id, and of a long one: the sender wants an answer. */
export const CONFIRMED = 0x40;
export const LONG_CONFIRMED = 0x40000000;

export const anyData: Codec<Data> = { read: readData, write: writeData };

const obis: Codec<Obis> = {
  read: (reader) => obisFromBytes(reader.bytes(6)),
  write: (writer, value) => writer.bytes(obisToBytes(value)),
};

/** Manufacturers' own attributes and methods are negative, but manuals also list them as 128-255. */
const memberId: Codec<number> = {
  read: (reader) => (reader.u8() << 24) >> 24,
  write: (writer, id) => writeInteger(writer, id < 0 ? 'integer' : 'unsigned', id),
};

export const selectiveAccess = sequence({ selector: u8, parameters: anyData });

export const attributeFields = { classId: u16, obis, attribute: memberId };
export const attributeRef = sequence({ ...attributeFields, access: optional(selectiveAccess) });
export const methodRef = sequence({ classId: u16, obis, method: memberId });

export const dataBlock = sequence({ last: flag, number: u32, bytes: octets });

export type Outcome<T> =
  | { readonly ok: true; readonly data: T }
  | { readonly ok: false; readonly reason: DataAccessResult };

/** A value, or the reason why the meter gives none. */
export function outcome<T>(codec: Codec<T>): Codec<Outcome<T>> {
  return {
    read(reader) {
      const tag = reader.u8();
      if (tag === 0) return { ok: true, data: reader.field('data', codec.read) };
      if (tag === 1) return { ok: false, reason: reader.field('reason', dataAccessResult.read) };
      throw new DecodeError('unknown-tag', `${tag} is not a kind of result`, reader.offset - 1);
    },
    write: (writer, value) =>
      value.ok
        ? codec.write(writer.u8(0), value.data)
        : dataAccessResult.write(writer.u8(1), value.reason),
  };
}

export const dataResult = outcome(anyData);
