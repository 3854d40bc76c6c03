import type { ByteReader } from '../bytes/reader.js';
import { DecodeError } from '../errors.js';

export const MAX_DATA_DEPTH = 32;
export const MAX_DATA_ELEMENTS = 2_000_000;

/** Admits a container of `count` members, before any memory is set aside for them. */
export function admitContainer(reader: ByteReader, count: number, depth: number): void {
  if (depth >= MAX_DATA_DEPTH) {
    const problem = `The data is nested more than ${MAX_DATA_DEPTH} deep`;
    throw new DecodeError('too-deep', problem, reader.offset);
  }
  reader.elements += count;
  if (reader.elements > MAX_DATA_ELEMENTS) {
    const problem = `The data has more than ${MAX_DATA_ELEMENTS} elements`;
    throw new DecodeError('too-many-elements', problem, reader.offset);
  }
}

/** The count of a list whose members take at least a byte each. */
export function readCount(reader: ByteReader, depth = 0): number {
  const start = reader.offset;
  const count = reader.length();
  if (count > reader.remaining) {
    const problem = `The data ends early: ${count} elements announced, ${reader.remaining} bytes left`;
    throw new DecodeError('truncated', problem, start);
  }
  admitContainer(reader, count, depth);
  return count;
}
