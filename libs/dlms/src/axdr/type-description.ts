import type { ByteReader } from '../bytes/reader.js';
import type { ByteWriter } from '../bytes/writer.js';
import { DATA_TAGS, type Data, type DataType } from './data.js';
import { admitContainer, readCount } from './limits.js';
import { readScalar, unknownType } from './read-scalar.js';
import { invalidData, writeInteger, writeScalar } from './write-scalar.js';

export type SimpleType = Exclude<DataType, 'array' | 'structure' | 'compact-array'>;

/** The shape of values that travel without tags, in a compact array or in compact data. */
export type TypeDescription =
  | { readonly type: SimpleType }
  | { readonly type: 'array'; readonly count: number; readonly element: TypeDescription }
  | { readonly type: 'structure'; readonly members: readonly TypeDescription[] };

const TYPES_BY_TAG = new Map<number, DataType>(
  Object.entries(DATA_TAGS).map(([type, tag]) => [tag, type as DataType]),
);

export function readTypeDescription(reader: ByteReader, depth = 0): TypeDescription {
  const tag = reader.u8();
  const type = TYPES_BY_TAG.get(tag);
  if (type === undefined || type === 'compact-array') throw unknownType(reader, tag);
  if (type === 'array') {
    admitContainer(reader, 1, depth);
    return { type, count: reader.u16(), element: readTypeDescription(reader, depth + 1) };
  }
  if (type !== 'structure') return { type };
  const length = readCount(reader, depth);
  return { type, members: Array.from({ length }, () => readTypeDescription(reader, depth + 1)) };
}

export function writeTypeDescription(writer: ByteWriter, description: TypeDescription): void {
  writer.u8(DATA_TAGS[description.type]);
  if (description.type === 'array') {
    writeInteger(writer, 'long-unsigned', description.count);
    writeTypeDescription(writer, description.element);
  } else if (description.type === 'structure') {
    writer.length(description.members.length);
    for (const member of description.members) writeTypeDescription(writer, member);
  }
}

/** The description that a value fits. An array is described by its first element. */
export function describeType(item: Data | undefined): TypeDescription {
  if (!item) return { type: 'null-data' };
  switch (item.type) {
    case 'structure':
      return { type: 'structure', members: item.value.map(describeType) };
    case 'array':
    case 'compact-array':
      return { type: 'array', count: item.value.length, element: describeType(item.value[0]) };
    default:
      return { type: item.type };
  }
}

export function readUntagged(reader: ByteReader, description: TypeDescription, depth = 0): Data {
  const read = (member: TypeDescription): Data => readUntagged(reader, member, depth + 1);
  if (description.type === 'structure') {
    admitContainer(reader, description.members.length, depth);
    return { type: 'structure', value: description.members.map(read) };
  }
  if (description.type === 'array') {
    const { count, element } = description;
    admitContainer(reader, count, depth);
    return { type: 'array', value: Array.from({ length: count }, () => read(element)) };
  }
  return readScalar(reader, DATA_TAGS[description.type]);
}

export function writeUntagged(writer: ByteWriter, description: TypeDescription, item: Data): void {
  if (item.type === 'array' && description.type === 'array') {
    if (item.value.length !== description.count) throw mismatch();
    for (const element of item.value) writeUntagged(writer, description.element, element);
  } else if (item.type === 'structure' && description.type === 'structure') {
    if (item.value.length > description.members.length) throw mismatch();
    description.members.forEach((member, index) => {
      const value = item.value[index];
      if (!value) throw mismatch();
      writeUntagged(writer, member, value);
    });
  } else if (item.type === description.type) {
    writeScalar(writer, item);
  } else {
    throw mismatch();
  }
}

function mismatch(): Error {
  return invalidData('Every element of compact data must have the same types and sizes');
}
