import fc from 'fast-check';
import { consumptionOf } from './consumption.js';
import { rulesOf } from './rules.js';
import { intervalStep, registerSteps } from './steps.js';
import { mismatchesOf } from './sums.js';

const PERIOD = 900_000;
const register = { obis: '1-0:1.8.0.255', unit: 'Wh', kind: 'cumulative' };
const block = { obis: '1-0:1.29.0.255', unit: 'Wh', kind: 'interval' };
const rules = (settings = {}, meter = {}) =>
  rulesOf({ profile: 'generic', settings, ...meter }, 20_000);

/** A value for each quarter of an hour. Null is a gap, and a pair has a flag. */
const series = (values, column = register) =>
  values.flatMap((one, index) => {
    const [value, ...quality] = [one].flat();
    const segment = { periodSeconds: PERIOD / 1000 };
    return value === null
      ? []
      : { time: index * PERIOD, value: String(value), quality, column, segment };
  });

function derive(values, given = rules(), estimate = 0) {
  const { amounts, withheld } = consumptionOf(
    registerSteps(series(values), given),
    given,
    estimate,
  );
  return [
    amounts.map(({ amount, flags }) => [amount.toFixed(), ...flags].join(' ')),
    withheld.map(({ reason }) => reason),
  ];
}

test.each([
  ['decimals are exact', ['0.1', '0.3', '0.6'], ['0.2', '0.3'], []],
  ['a reset loses one interval', [9000, 9010, 2, 7], ['10', '5'], ['register-backwards']],
  [
    'a dip is bridged',
    [100, 0, 0, 109],
    ['9 spans-gap'],
    ['register-backwards', 'register-backwards'],
  ],
  ['a spike is bridged', [100, 9_999_999, 104], ['4 spans-gap'], ['spike']],
  ['a leap is withheld', [100, 9_999_000, 9_999_004], ['4'], ['spike']],
  [
    'a raw value is never used',
    [100, [101, 'scaler-unknown'], 104],
    ['4 spans-gap'],
    ['scaler-unknown'],
  ],
  [
    'nor is one that the meter disowns',
    [[1, 'data-not-valid'], 100, 104],
    ['4'],
    ['data-not-valid'],
  ],
])('%s', (_, values, amounts, withheld) => {
  expect(derive(values)).toEqual([amounts, withheld]);
});

test("a wrap-around needs the family's or the meter's limit, and a fall from near it", () => {
  expect(derive([99_999_990, 5], rules({}, { profile: 'ksmw' }))[0]).toEqual(['15 wrapped']);
  expect(derive([9990, 5], rules({ wrapsAt: '10000' }))[0]).toEqual(['15 wrapped']);
  expect(derive([7000, 5], rules({ wrapsAt: '10000' }))).toEqual([[], ['register-backwards']]);
});

test('a replaced meter counts only for its time in service', () => {
  const replaced = rules({}, { replacedBy: { at: 1.5 * PERIOD } });
  expect(derive([1, 3, 6, 10], replaced)).toEqual([['2', '3 meter-replaced'], ['out-of-service']]);
});

test('ratios apply by unit, and only where the meter has not applied them', () => {
  const settings = { ctRatio: '200/5', vtRatio: '11000/110' };
  const ratios = ['Wh', 'A', 'V', 'Hz'].map((unit) =>
    rules(settings)
      .ratio({ ...register, unit })
      ?.toFixed(),
  );
  expect(ratios).toEqual(['4000', '40', '100', undefined]);
  expect(rules({ ...settings, ratiosIncluded: true }).ratio(register)).toBeUndefined();
});

test('only a short gap with the power on is estimated', () => {
  expect(derive([0, null, null, 10], rules(), 2)[0]).toEqual([
    '3 estimated',
    '3 estimated',
    '4 estimated',
  ]);
  expect(derive([0, null, null, 10], rules(), 1)[0]).toEqual(['10 spans-gap']);
  expect(derive([0, null, [10, 'power-down']], rules(), 2)[0]).toEqual(['10 power-down spans-gap']);
});

test('amounts add up to the true energy over any gaps and wrap-arounds', () => {
  const intervals = fc.array(fc.tuple(fc.nat(300), fc.boolean()), { maxLength: 30 });
  const given = rules({ wrapsAt: '100000' });
  const property = fc.property(intervals, fc.nat(2000), fc.nat(6), (steps, headroom, estimate) => {
    let used = 0;
    const index = () => (99_999 - headroom + used) % 100_000;
    const first = index();
    const middle = steps.map(([amount, isLost]) => ((used += amount), isLost ? null : index()));
    const [amounts] = derive([first, ...middle, index()], given, estimate);
    expect(amounts.reduce((sum, text) => sum + parseInt(text), 0)).toBe(used);
  });
  fc.assert(property, { seed: 11 });
});

test('intervals are held against their register, and never counted beside it', () => {
  const steps = registerSteps(series([101, null, null, 134]), rules());
  const mismatches = (amounts) => mismatchesOf(steps, series(amounts, block));
  expect(mismatches([null, 11, 11, 11])).toEqual([]);
  expect(mismatches([null, 11, null, 11])).toEqual([]);
  expect(mismatches([null, 11, 19, 11])).toEqual([
    { register: register.obis, from: 0, to: 3 * PERIOD },
  ]);

  const both = [
    ...registerSteps(series([101, 112]), rules()),
    ...series([null, 11], block).map((value) => intervalStep(value, rules())),
  ];
  expect(consumptionOf(both, rules()).amounts.map(({ amount }) => amount.toFixed())).toEqual([
    '11',
  ]);
});
