/** The A-XDR types by tag, under the standard's names (Blue Book, Table 2). */
export const DATA_TAGS = {
  'null-data': 0,
  array: 1,
  structure: 2,
  boolean: 3,
  'bit-string': 4,
  'double-long': 5,
  'double-long-unsigned': 6,
  'octet-string': 9,
  'visible-string': 10,
  'utf8-string': 12,
  bcd: 13,
  integer: 15,
  long: 16,
  unsigned: 17,
  'long-unsigned': 18,
  'compact-array': 19,
  long64: 20,
  'long64-unsigned': 21,
  enum: 22,
  float32: 23,
  float64: 24,
  'date-time': 25,
  date: 26,
  time: 27,
  'delta-integer': 28,
  'delta-long': 29,
  'delta-double-long': 30,
  'delta-unsigned': 31,
  'delta-long-unsigned': 32,
  'delta-double-long-unsigned': 33,
  'dont-care': 255,
} as const;

export type DataType = keyof typeof DATA_TAGS;

export type DeltaType = Extract<DataType, `delta-${string}`>;

/** The whole numbers that fit a JavaScript number. */
export type IntegerType =
  | 'integer'
  | 'long'
  | 'double-long'
  | 'unsigned'
  | 'long-unsigned'
  | 'double-long-unsigned'
  | 'enum'
  | 'bcd'
  | DeltaType;

interface Tagged<Type extends DataType, Value> {
  readonly type: Type;
  readonly value: Value;
}

/** A decoded A-XDR value. A bit string is text such as `'0101'`, first bit first. */
export type Data =
  | Tagged<'null-data' | 'dont-care', null>
  | Tagged<'array' | 'structure' | 'compact-array', readonly Data[]>
  | Tagged<'boolean', boolean>
  | Tagged<IntegerType | 'float32' | 'float64', number>
  | Tagged<'long64' | 'long64-unsigned', bigint>
  | Tagged<'visible-string' | 'utf8-string' | 'bit-string', string>
  | Tagged<'octet-string' | 'date-time' | 'date' | 'time', Uint8Array>;

const numeric =
  (type: IntegerType | 'float32' | 'float64') =>
  (value: number): Data => ({ type, value });

/** Builders: `data.structure(data.longUnsigned(8), data.integer(2))`. */
export const data = {
  null: { type: 'null-data', value: null } as Data,
  array: (value: readonly Data[]): Data => ({ type: 'array', value }),
  compactArray: (value: readonly Data[]): Data => ({ type: 'compact-array', value }),
  structure: (...value: Data[]): Data => ({ type: 'structure', value }),
  boolean: (value: boolean): Data => ({ type: 'boolean', value }),
  bitString: (value: string): Data => ({ type: 'bit-string', value }),
  octetString: (value: Uint8Array): Data => ({ type: 'octet-string', value }),
  visibleString: (value: string): Data => ({ type: 'visible-string', value }),
  utf8String: (value: string): Data => ({ type: 'utf8-string', value }),
  long64: (value: bigint): Data => ({ type: 'long64', value }),
  long64Unsigned: (value: bigint): Data => ({ type: 'long64-unsigned', value }),
  integer: numeric('integer'),
  long: numeric('long'),
  doubleLong: numeric('double-long'),
  unsigned: numeric('unsigned'),
  longUnsigned: numeric('long-unsigned'),
  doubleLongUnsigned: numeric('double-long-unsigned'),
  enum: numeric('enum'),
  float32: numeric('float32'),
  float64: numeric('float64'),
};
