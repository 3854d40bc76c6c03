import fc from 'fast-check';

const tagged = (type, value) => value.map((inner) => ({ type, value: inner }));
const whole = (bits, signed) =>
  fc.integer(
    signed ? { min: -(2 ** (bits - 1)), max: 2 ** (bits - 1) - 1 } : { min: 0, max: 2 ** bits - 1 },
  );
const exactly = (size) => fc.uint8Array({ minLength: size, maxLength: size });

export const SIMPLE_VALUES = {
  'null-data': fc.constant(null),
  'dont-care': fc.constant(null),
  boolean: fc.boolean(),
  'bit-string': fc.string({ unit: fc.constantFrom('0', '1'), maxLength: 40 }),
  'octet-string': fc.uint8Array({ maxLength: 300, size: 'max' }),
  'visible-string': fc.string(),
  'utf8-string': fc.string({ unit: 'grapheme' }),
  bcd: whole(8),
  enum: whole(8),
  integer: whole(8, true),
  long: whole(16, true),
  'double-long': whole(32, true),
  unsigned: whole(8),
  'long-unsigned': whole(16),
  'double-long-unsigned': whole(32),
  'delta-integer': whole(8, true),
  'delta-long': whole(16, true),
  'delta-double-long': whole(32, true),
  'delta-unsigned': whole(8),
  'delta-long-unsigned': whole(16),
  'delta-double-long-unsigned': whole(32),
  long64: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
  'long64-unsigned': fc.bigInt({ min: 0n, max: 2n ** 64n - 1n }),
  float32: fc.float().map((value) => value + 0),
  float64: fc.double().map((value) => value + 0),
  'date-time': exactly(12),
  date: exactly(5),
  time: exactly(4),
};

const simpleTypes = Object.entries(SIMPLE_VALUES).map(([type, value]) => tagged(type, value));
const row = (member) => tagged('structure', fc.tuple(tagged('unsigned', whole(8)), member));

export const anyData = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(...simpleTypes),
    tagged('array', fc.array(tie('value'), { maxLength: 4 })),
    tagged('structure', fc.array(tie('value'), { maxLength: 4 })),
    fc
      .constantFrom(...simpleTypes)
      .chain((member) => tagged('compact-array', fc.array(row(member), { maxLength: 4 }))),
  ),
})).value;

/** The bytes of `source` with a few changed, dropped or added. */
export const mutated = (source) =>
  fc
    .tuple(
      source,
      fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.uint8Array({ maxLength: 2 })), {
        minLength: 1,
        maxLength: 3,
      }),
    )
    .map(([bytes, edits]) => {
      const result = [...bytes];
      for (const [at, dropped, added] of edits)
        result.splice(at % (result.length + 1), dropped, ...added);
      return Uint8Array.from(result);
    });
