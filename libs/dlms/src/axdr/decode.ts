import { ByteReader, type Span } from '../bytes/reader.js';
import { DecodeError } from '../errors.js';
import { DATA_TAGS, type Data } from './data.js';
import { admitContainer, readCount } from './limits.js';
import { readScalar } from './read-scalar.js';
import { readTypeDescription, readUntagged } from './type-description.js';

const { array: ARRAY, structure: STRUCTURE, 'compact-array': COMPACT_ARRAY } = DATA_TAGS;

/** Decodes exactly one value. Its octet strings are views of `bytes`, not copies. */
export function decodeData(bytes: Uint8Array, spans?: Span[]): Data {
  const reader = new ByteReader(bytes, spans);
  const value = reader.field('data', readData);
  reader.expectEnd('the data');
  return value;
}

export function readData(reader: ByteReader, depth = 0): Data {
  const tag = reader.u8();
  if (tag === STRUCTURE) return { type: 'structure', value: readMembers(reader, depth) };
  if (tag === ARRAY) return { type: 'array', value: readMembers(reader, depth) };
  if (tag === COMPACT_ARRAY) return { type: 'compact-array', value: readCompact(reader, depth) };
  return readScalar(reader, tag);
}

function readMembers(reader: ByteReader, depth: number): Data[] {
  const count = readCount(reader, depth);
  if (reader.spans) return readMembersWithSpans(reader, count, depth);
  const members = new Array<Data>(count);
  for (let index = 0; index < count; index++) members[index] = readData(reader, depth + 1);
  return members;
}

function readMembersWithSpans(reader: ByteReader, length: number, depth: number): Data[] {
  return Array.from({ length }, (_, index) =>
    reader.field(String(index), () => readData(reader, depth + 1)),
  );
}

function readCompact(reader: ByteReader, depth: number): Data[] {
  const description = reader.field('description', () => readTypeDescription(reader, depth + 1));
  const size = reader.length();
  const end = reader.offset + size;
  const readElement = (): Data => readUntagged(reader, description, depth + 1);
  const elements: Data[] = [];
  while (reader.offset < end) {
    const start = reader.offset;
    admitContainer(reader, 1, depth);
    elements.push(reader.field(String(elements.length), readElement));
    if (reader.offset === start || reader.offset > end) {
      const problem = 'The contents of a compact array do not fit its type description';
      throw new DecodeError('invalid-compact-array', problem, start);
    }
  }
  return elements;
}
