import fc from 'fast-check';
import {
  data,
  DATA_TAGS,
  dataFromJson,
  dataToJson,
  decodeData,
  DecodeError,
  encodeData,
  fromHex,
  leavesOf,
  toHex,
} from '../index.js';
import { anyData, mutated, SIMPLE_VALUES } from '../testing/arbitraries.js';

const seeded = { seed: 62056, numRuns: 500 };

test.each([
  ['0F80', 'integer', -128],
  ['10FF38', 'long', -200],
  ['05FFFFFFFE', 'double-long', -2],
  ['06FFFFFFFE', 'double-long-unsigned', 4294967294],
  ['15FFFFFFFFFFFFFFFF', 'long64-unsigned', '18446744073709551615'],
  ['14FFFFFFFFFFFFFFFF', 'long64', -1],
  ['173F800000', 'float32', 1],
  ['187FF0000000000000', 'float64', 'Infinity'],
  ['040AA540', 'bit-string', '1010010101'],
  ['0C02C3A9', 'utf8-string', 'é'],
  ['1DFFFF', 'delta-long', -1],
  ['1B0C1E0000', 'time', '0C1E0000'],
])('%s is %s %s', (hex, type, value) => {
  expect(dataToJson(decodeData(fromHex(hex)))).toEqual({ type, value });
  expect(toHex(encodeData(dataFromJson({ type, value })))).toBe(hex);
});

test('a compact array holds untagged rows behind one description', () => {
  const hex = '1302020901000212' + '0D' + '01AA00010002' + '02BBCC00030004';
  const value = decodeData(fromHex(hex));
  expect(leavesOf(value)).toEqual(['AA', 1, 2, 'BBCC', 3, 4]);
  expect(toHex(encodeData(value))).toBe(hex);
});

test('every type survives the wire and JSON', () => {
  const covered = [...Object.keys(SIMPLE_VALUES), 'array', 'structure', 'compact-array'];
  expect(covered.sort()).toEqual(Object.keys(DATA_TAGS).sort());
  const roundTrip = fc.property(anyData, (value) => {
    expect(decodeData(encodeData(value))).toEqual(value);
    expect(dataFromJson(JSON.parse(JSON.stringify(dataToJson(value))))).toEqual(value);
  });
  fc.assert(roundTrip, seeded);
});

test('damaged data decodes or fails with an offset inside it', () => {
  const damaged = fc.property(mutated(anyData.map(encodeData)), (bytes) => {
    try {
      decodeData(bytes);
    } catch (error) {
      expect(error).toBeInstanceOf(DecodeError);
      expect(error.offset).toBeLessThanOrEqual(bytes.length);
    }
  });
  fc.assert(damaged, seeded);
});

test.each([
  ['an absurd count', '0184FFFFFFFF00', 'truncated'],
  ['an absurd length', '0984FFFFFFFF00', 'truncated'],
  ['deep nesting', '0201'.repeat(5000) + '00', 'too-deep'],
  ['a deep description', '13' + '010001'.repeat(5000) + '1100', 'too-deep'],
  ['billions of empty elements', '1301FFFF01FFFF000100', 'too-many-elements'],
  ['elements that take no room', '13000100', 'invalid-compact-array'],
  ['a compact array cut inside a row', '1312030001000200', 'invalid-compact-array'],
  ['an unknown type', '07', 'unknown-type'],
  ['bytes after the end', '110100', 'trailing-bytes'],
])('refuses %s', (_, hex, code) => {
  expect(() => decodeData(fromHex(hex))).toThrow(expect.objectContaining({ code }));
});

test.each([
  [null, /^data: Expected/],
  [{ type: 'constructor', value: 1 }, /one of these types/],
  [{ type: 'unsigned', value: 256 }, /from 0 to 255/],
  [{ type: 'long', value: 1.5 }, /whole number/],
  [{ type: 'long64', value: 2 ** 60 }, /as a string/],
  [{ type: 'long64-unsigned', value: '-1' }, /does not fit/],
  [{ type: 'float32', value: 1e40 }, /does not fit/],
  [{ type: 'date', value: '07EA' }, /5 bytes/],
  [{ type: 'visible-string', value: '€' }, /utf8-string/],
  [
    { type: 'structure', value: [{ type: 'boolean', value: 'yes' }] },
    /^data\.value\[0\]: .*true or false/,
  ],
  [
    {
      type: 'compact-array',
      value: [
        { type: 'long', value: 1 },
        { type: 'enum', value: 1 },
      ],
    },
    /same types/,
  ],
])('refuses the JSON %j', (json, message) => expect(() => dataFromJson(json)).toThrow(message));

test('spans tie each member to its bytes', () => {
  const spans = [];
  decodeData(encodeData(data.structure(data.unsigned(1), data.longUnsigned(2))), spans);
  expect(spans).toMatchObject([
    {
      start: 0,
      end: 7,
      children: [
        { start: 2, end: 4 },
        { start: 4, end: 7 },
      ],
    },
  ]);
});
