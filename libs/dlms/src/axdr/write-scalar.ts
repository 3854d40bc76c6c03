import type { ByteWriter } from '../bytes/writer.js';
import { InputError } from '../errors.js';
import type { Data, IntegerType } from './data.js';

interface Width {
  readonly size: number;
  readonly min: number;
  readonly max: number;
}

const signed = (size: number): Width => ({
  size,
  min: -(256 ** size / 2),
  max: 256 ** size / 2 - 1,
});
const unsigned = (size: number): Width => ({ size, min: 0, max: 256 ** size - 1 });

const INTEGERS: Record<IntegerType, Width> = {
  integer: signed(1),
  long: signed(2),
  'double-long': signed(4),
  unsigned: unsigned(1),
  'long-unsigned': unsigned(2),
  'double-long-unsigned': unsigned(4),
  enum: unsigned(1),
  bcd: unsigned(1),
  'delta-integer': signed(1),
  'delta-long': signed(2),
  'delta-double-long': signed(4),
  'delta-unsigned': unsigned(1),
  'delta-long-unsigned': unsigned(2),
  'delta-double-long-unsigned': unsigned(4),
};
const FIXED_SIZES = { 'date-time': 12, date: 5, time: 4 };

const scratch = new DataView(new ArrayBuffer(8));
const scratchBytes = new Uint8Array(scratch.buffer);

/** The value may be a key or a password, so the message never quotes it. */
export function invalidData(problem: string): InputError {
  return new InputError('invalid-data', `${problem}.`);
}

/** Writes a simple value without its tag. One that does not fit its type is refused, never cut. */
export function writeScalar(writer: ByteWriter, item: Data): ByteWriter {
  switch (item.type) {
    case 'null-data':
    case 'dont-care':
      return writer;
    case 'boolean':
      return writer.u8(item.value ? 1 : 0);
    case 'bit-string':
      return writeBits(writer, item.value);
    case 'octet-string':
      return writer.sized(item.value);
    case 'visible-string':
      return writer.sized(Uint8Array.from(item.value, latin1Byte));
    case 'utf8-string':
      return writer.sized(new TextEncoder().encode(item.value));
    case 'date-time':
    case 'date':
    case 'time':
      if (item.value.length === FIXED_SIZES[item.type]) return writer.bytes(item.value);
      throw invalidData(`A ${item.type} has ${FIXED_SIZES[item.type]} bytes`);
    case 'long64':
    case 'long64-unsigned': {
      const fitted = BigInt[item.type === 'long64' ? 'asIntN' : 'asUintN'](64, item.value);
      if (fitted !== item.value) throw invalidData(`The value does not fit a ${item.type}`);
      scratch.setBigUint64(0, item.value);
      return writer.bytes(scratchBytes);
    }
    case 'float32':
      if (Number.isFinite(item.value) && !Number.isFinite(Math.fround(item.value))) {
        throw invalidData('The value does not fit a float32');
      }
      scratch.setFloat32(0, item.value);
      return writer.bytes(scratchBytes.subarray(0, 4));
    case 'float64':
      scratch.setFloat64(0, item.value);
      return writer.bytes(scratchBytes);
    case 'array':
    case 'structure':
    case 'compact-array':
      throw invalidData(`Expected a simple value, found ${item.type}`);
    default:
      return writeInteger(writer, item.type, item.value);
  }
}

export function writeInteger(writer: ByteWriter, type: IntegerType, value: number): ByteWriter {
  const { size, min, max } = INTEGERS[type];
  if (!Number.isInteger(value) || value < min || value > max) {
    throw invalidData(`A value of type ${type} is a whole number from ${min} to ${max}`);
  }
  if (size === 1) return writer.u8(value);
  return size === 2 ? writer.u16(value) : writer.u32(value);
}

function writeBits(writer: ByteWriter, bits: string): ByteWriter {
  if (/[^01]/.test(bits)) throw invalidData('A bit-string holds only 0 and 1');
  writer.length(bits.length);
  for (let start = 0; start < bits.length; start += 8) {
    writer.u8(parseInt(bits.slice(start, start + 8).padEnd(8, '0'), 2));
  }
  return writer;
}

function latin1Byte(character: string): number {
  const code = character.charCodeAt(0);
  if (code > 0xff) throw invalidData('A visible-string holds only Latin-1; use a utf8-string');
  return code;
}
