import { fromHex, toHex } from '../bytes/hex.js';
import { InputError } from '../errors.js';
import { DATA_TAGS, type Data, type DataType } from './data.js';
import { encodeData } from './encode.js';
import { itemsOf } from './expect.js';
import { MAX_DATA_DEPTH } from './limits.js';
import { invalidData } from './write-scalar.js';

export type JsonLeaf = string | number | boolean | null;

/** Bytes are upper-case hex. Integers past 2^53, NaN and the infinities are strings. */
export interface DataJson {
  readonly type: DataType;
  readonly value: JsonLeaf | readonly DataJson[];
}

export function dataToJson(item: Data): DataJson {
  return { type: item.type, value: itemsOf(item)?.map(dataToJson) ?? leafOf(item) };
}

/** The simple values, depth first, each as `dataToJson` spells it. */
export function leavesOf(item: Data): JsonLeaf[] {
  return itemsOf(item)?.flatMap(leavesOf) ?? [leafOf(item)];
}

function leafOf({ value }: Data): JsonLeaf {
  if (value instanceof Uint8Array) return toHex(value);
  if (typeof value === 'bigint') {
    return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
  }
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  return typeof value === 'object' ? null : value;
}

/** Checks what a user wrote. An error names the place, such as `data.value[2]`, but no value. */
export function dataFromJson(json: unknown): Data {
  return parse(json, 'data', 0);
}

function parse(json: unknown, path: string, depth: number): Data {
  const { type, value } = (json ?? {}) as { type?: unknown; value?: unknown };
  const refuse = (problem: string): Error => new InputError('invalid-data', `${path}: ${problem}`);
  if (!isDataType(type)) {
    const types = Object.keys(DATA_TAGS).join(', ');
    throw refuse(`Expected {"type", "value"} with one of these types: ${types}.`);
  }
  const checked = (build: () => Data): Data => {
    try {
      const item = build();
      encodeData(item);
      return item;
    } catch (error) {
      throw error instanceof InputError ? refuse(error.message) : error;
    }
  };
  if (type !== 'array' && type !== 'structure' && type !== 'compact-array') {
    return checked(() => parseLeaf(type, value));
  }
  if (!Array.isArray(value)) throw refuse(`A value of type ${type} is a list.`);
  if (depth >= MAX_DATA_DEPTH) throw refuse(`The data is nested more than ${MAX_DATA_DEPTH} deep.`);
  const members = value.map((member, index) => parse(member, `${path}.value[${index}]`, depth + 1));
  const container = { type, value: members };
  return type === 'compact-array' ? checked(() => container) : container;
}

function isDataType(type: unknown): type is DataType {
  return typeof type === 'string' && Object.hasOwn(DATA_TAGS, type);
}

function parseLeaf(
  type: Exclude<DataType, 'array' | 'structure' | 'compact-array'>,
  value: unknown,
): Data {
  const expected = (what: string): Error => invalidData(`A value of type ${type} is ${what}`);
  switch (type) {
    case 'null-data':
    case 'dont-care':
      if (value === null || value === undefined) return { type, value: null };
      throw expected('null');
    case 'boolean':
      if (typeof value === 'boolean') return { type, value };
      throw expected('true or false');
    case 'bit-string':
    case 'visible-string':
    case 'utf8-string':
      if (typeof value === 'string') return { type, value };
      throw expected('a string');
    case 'octet-string':
    case 'date-time':
    case 'date':
    case 'time':
      if (typeof value === 'string') return { type, value: fromHex(value) };
      throw expected('a string of hex');
    case 'long64':
    case 'long64-unsigned':
      if (typeof value === 'number' && Number.isSafeInteger(value)) {
        return { type, value: BigInt(value) };
      }
      if (typeof value === 'string' && /^-?\d{1,20}$/.test(value)) {
        return { type, value: BigInt(value) };
      }
      throw expected('a whole number, written as a string past 2^53');
    default:
      if (typeof value === 'number') return { type, value };
      if (value === 'NaN' || value === 'Infinity' || value === '-Infinity') {
        return { type, value: Number(value) };
      }
      throw expected('a number');
  }
}
