import { plainBytes } from '../packing.js';
import type { Document, Stored } from '../store/collection.js';
import { boundsOf, indexKey, type Declared } from '../store/index-keys.js';
import type { Range } from '../store/store.js';

/** A document's own fields, readable with any MongoDB tool, and its key in each index. */
export interface MongoDocument {
  readonly _id: string;
  readonly _keys?: Record<string, string | undefined>;
  readonly revision: number;
}

export const fieldOf = (index: string | undefined): string =>
  index === undefined ? '_id' : `_keys.${index}`;

export function toMongo(collection: Declared, document: Stored<Document>): MongoDocument {
  const { id, ...fields } = document;
  const keys = Object.entries(collection.indexes).map(
    ([index, indexed]) => [index, indexKey(document, indexed) ?? undefined] as const,
  );
  return { _id: id, ...fields, _keys: keys.length > 0 ? Object.fromEntries(keys) : undefined };
}

export function fromMongo<T extends Document>({ _id, _keys, ...fields }: MongoDocument): Stored<T> {
  return replaceBuffers({ id: _id, ...fields }) as Stored<T>;
}

export function filterOf(
  collection: Declared,
  range: Range,
): Record<string, Record<string, string>> {
  const bounds = boundsOf(collection, range).map(([test, key]) => [`$${test}`, key] as const);
  return { [fieldOf(range.index)]: Object.fromEntries(bounds) };
}

function replaceBuffers(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Uint8Array) return plainBytes(value);
  const fields = value as Record<string, unknown>;
  for (const name of Object.keys(fields)) fields[name] = replaceBuffers(fields[name]);
  return value;
}
