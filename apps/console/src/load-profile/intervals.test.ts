import { intervalsOf } from './intervals.js';

const QUARTER = 900_000;
const at = (quarter) => new Date(quarter * QUARTER).toISOString();
const row = (quarter, value, more = {}) => ({
  time: at(quarter),
  value,
  kind: 'cumulative',
  periodSeconds: 900,
  quality: [],
  ...more,
});
const shown = (readings, last, gaps = []) =>
  intervalsOf(readings, gaps, { from: 0, to: last * QUARTER, periodMs: QUARTER }).map(
    ({ end, state, amount }) => [end / QUARTER, state, amount],
  );

test('an advance is exact, and unknown across a hole or a wrap', () => {
  expect(shown([row(0, '0.1'), row(1, '0.3'), row(3, '9'), row(4, '2')], 5)).toEqual([
    [1, 'received', '0.2'],
    [2, 'missing', null],
    [3, 'received', null],
    [4, 'received', null],
    [5, 'missing', null],
  ]);
});

test('an outage excuses a hole, and a flag marks a value', () => {
  const flagged = row(3, '7', { kind: 'interval', quality: ['power-down'] });
  expect(shown([flagged], 3, [{ from: at(1), to: at(2), cause: 'outage' }])).toEqual([
    [1, 'missing', null],
    [2, 'excused', null],
    [3, 'flagged', '7'],
  ]);
});

test('a longer period in the past leaves no false holes', () => {
  const long = { periodSeconds: 1800 };
  expect(shown([row(0, '1', long), row(2, '3', long), row(3, '4')], 3)).toEqual([
    [2, 'received', '2'],
    [3, 'received', '1'],
  ]);
});
