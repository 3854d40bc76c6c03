import type { ByteReader } from '../bytes/reader.js';
import { DecodeError } from '../errors.js';
import { data, type Data } from './data.js';

const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * The value that follows the tag of a simple type. This is the decoder's inner loop: the cases are
 * the literals of DATA_TAGS because only literals compile to a jump table.
 */
export function readScalar(reader: ByteReader, tag: number): Data {
  switch (tag) {
    case 0:
      return data.null;
    case 3:
      return { type: 'boolean', value: reader.u8() !== 0 };
    case 4:
      return { type: 'bit-string', value: readBits(reader) };
    case 5:
      return { type: 'double-long', value: reader.u32() | 0 };
    case 6:
      return { type: 'double-long-unsigned', value: reader.u32() };
    case 9:
      return { type: 'octet-string', value: reader.sized() };
    case 10:
      return { type: 'visible-string', value: latin1(reader.sized()) };
    case 12:
      return { type: 'utf8-string', value: utf8.decode(reader.sized()) };
    case 13:
      return { type: 'bcd', value: reader.u8() };
    case 15:
      return { type: 'integer', value: (reader.u8() << 24) >> 24 };
    case 16:
      return { type: 'long', value: (reader.u16() << 16) >> 16 };
    case 17:
      return { type: 'unsigned', value: reader.u8() };
    case 18:
      return { type: 'long-unsigned', value: reader.u16() };
    case 20:
      return { type: 'long64', value: view(reader, 8).getBigInt64(0) };
    case 21:
      return { type: 'long64-unsigned', value: view(reader, 8).getBigUint64(0) };
    case 22:
      return { type: 'enum', value: reader.u8() };
    case 23:
      return { type: 'float32', value: view(reader, 4).getFloat32(0) };
    case 24:
      return { type: 'float64', value: view(reader, 8).getFloat64(0) };
    case 25:
      return { type: 'date-time', value: reader.bytes(12) };
    case 26:
      return { type: 'date', value: reader.bytes(5) };
    case 27:
      return { type: 'time', value: reader.bytes(4) };
    case 28:
      return { type: 'delta-integer', value: (reader.u8() << 24) >> 24 };
    case 29:
      return { type: 'delta-long', value: (reader.u16() << 16) >> 16 };
    case 30:
      return { type: 'delta-double-long', value: reader.u32() | 0 };
    case 31:
      return { type: 'delta-unsigned', value: reader.u8() };
    case 32:
      return { type: 'delta-long-unsigned', value: reader.u16() };
    case 33:
      return { type: 'delta-double-long-unsigned', value: reader.u32() };
    case 255:
      return { type: 'dont-care', value: null };
    default:
      throw unknownType(reader, tag);
  }
}

export function unknownType(reader: ByteReader, tag: number): DecodeError {
  return new DecodeError('unknown-type', `${tag} is not an A-XDR type here`, reader.offset - 1);
}

function view(reader: ByteReader, size: number): DataView {
  const bytes = reader.bytes(size);
  return new DataView(bytes.buffer, bytes.byteOffset, size);
}

function readBits(reader: ByteReader): string {
  const count = reader.length();
  const bytes = reader.bytes(Math.ceil(count / 8));
  const octets = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'));
  return octets.join('').slice(0, count);
}

/** Meters put bytes above 127 in visible strings; one character a byte loses none of them. */
function latin1(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}
