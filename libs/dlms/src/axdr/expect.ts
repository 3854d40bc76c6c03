import { MeterheadError } from '../errors.js';
import type { Data } from './data.js';

/** Well-formed A-XDR, but not of the type that the object model calls for. */
export class UnexpectedDataError extends MeterheadError {
  constructor(expected: string, found: Data | undefined) {
    super('unexpected-data', `Expected ${expected}, found ${found?.type ?? 'nothing'}.`);
  }
}

/** The members of a structure, array or compact array; undefined for any other value. */
export function itemsOf(value: Data | undefined): readonly Data[] | undefined {
  const type = value?.type;
  return type === 'structure' || type === 'array' || type === 'compact-array'
    ? value?.value
    : undefined;
}

export function asItems(value: Data | undefined): readonly Data[] {
  const items = itemsOf(value);
  if (!items) throw new UnexpectedDataError('a structure or an array', value);
  return items;
}

/** Any numeric type, since meters differ in the widths that they choose. */
export function asNumber(value: Data | undefined): number {
  const raw = typeof value?.value === 'bigint' ? Number(value.value) : value?.value;
  if (typeof raw === 'number' && Math.abs(raw) <= Number.MAX_SAFE_INTEGER) return raw;
  throw new UnexpectedDataError('a number below 2^53', value);
}

export function asBoolean(value: Data | undefined): boolean {
  if (value?.type === 'boolean') return value.value;
  throw new UnexpectedDataError('a boolean', value);
}

export function asBytes(value: Data | undefined): Uint8Array {
  if (value?.value instanceof Uint8Array) return value.value;
  throw new UnexpectedDataError('an octet-string', value);
}

/** A string type, or an octet-string that holds text. */
export function asText(value: Data | undefined): string {
  if (typeof value?.value === 'string') return value.value;
  if (value?.type === 'octet-string') return new TextDecoder().decode(value.value);
  throw new UnexpectedDataError('text', value);
}
