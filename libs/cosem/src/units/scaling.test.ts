import { data } from '@meterhead/dlms';
import fc from 'fast-check';
import { asScalerUnit, scaleValue } from './scaling.js';
import { unitCode, unitSymbol } from './symbols.js';

test.each([
  [data.doubleLongUnsigned(263788), -3, '263.788'],
  [data.longUnsigned(593), 3, '593000'],
  [data.longUnsigned(2300), -1, '230'],
  [data.long(-5), -3, '-0.005'],
  [data.long(0), 2, '0'],
  [data.long(0), -2, '0'],
  [data.long64Unsigned(18446744073709551615n), -4, '1844674407370955.1615'],
  [data.float32(Math.fround(230.1)), 0, '230.1'],
  [data.float32(Math.fround(0.07)), 3, '70'],
  [data.float32(-0), 0, '0'],
  [data.float64(1.5e-7), 0, '0.00000015'],
  [data.float64(1e21), -1, '100000000000000000000'],
  [data.float64(NaN), 0, undefined],
  [data.visibleString('12'), 0, undefined],
  [data.null, 0, undefined],
])('scales case %#', (raw, scaler, expected) => expect(scaleValue(raw, scaler)).toBe(expected));

test('loses no digit of any 64-bit value', () => {
  const values = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
  const exact = fc.property(values, fc.integer({ min: -30, max: 30 }), (value, scaler) => {
    const text = scaleValue(data.long64(value), scaler);
    expect(text).toMatch(/^-?(0|[1-9]\d*)(\.\d*[1-9])?$/);
    const [whole, fraction = ''] = text.split('.');
    expect(BigInt(whole + fraction.padEnd(30, '0'))).toBe(value * 10n ** BigInt(30 + scaler));
  });
  fc.assert(exact, { seed: 1 });
});

test('scales a number as it does the same 64-bit value', () => {
  const values = fc.tuple(fc.integer(), fc.constantFrom(1, 10, 1000)).map(([a, b]) => a * b);
  const same = fc.property(values, fc.integer({ min: -30, max: 30 }), (value, scaler) => {
    const expected = scaleValue(data.long64(BigInt(value)), scaler);
    expect(scaleValue(data.float64(value), scaler)).toBe(expected);
  });
  fc.assert(same, { seed: 1 });
});

test('reads a scaler and unit, and refuses a scaler that is no signed byte', () => {
  const pair = (scaler) => data.structure(data.doubleLong(scaler), data.enum(35));
  expect(asScalerUnit(pair(-1))).toEqual({ scaler: -1, unit: 'V' });
  expect(() => asScalerUnit(pair(2e9))).toThrow(/scaler from -128/);
});

test('names units', () => {
  const symbols = [30, 32, 4, 174, 255, 58].map(unitSymbol);
  expect(symbols).toEqual(['Wh', 'varh', 'd', 'Btu/d', '', 'unit-58']);
  expect(symbols.map(unitCode)).toEqual([30, 32, 4, 174, 255, 58]);
});
