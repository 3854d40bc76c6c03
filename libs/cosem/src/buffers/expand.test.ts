import { data } from '@meterhead/dlms';
import * as cosem from '../index.js';

const rules = { zone: 'Europe/Vienna', deviationSign: 'standard', observesDst: true };
const energy = cosem.captureObject(3, '1-0:1.8.0.255');
const clock = cosem.CLOCK_COLUMN;
const stamp = (iso) =>
  data.octetString(cosem.dateTimeAt(Date.parse(iso), rules, { deviation: false }));
const wh = data.doubleLongUnsigned;
const delta = (value) => ({ type: 'delta-integer', value });

function expand(columns, rows, periodSeconds = 900) {
  const buffer = data.array(rows.map((cells) => data.structure(...cells)));
  return cosem.expandBuffer(buffer, columns, { periodSeconds, rules });
}
const times = (rows) => rows.map(({ time }) => time && new Date(time).toISOString().slice(5, 16));

test('P2: finds the clock in any column', () => {
  const rows = expand([energy, clock], [[wh(5), stamp('2026-01-01T10:00Z')]]);
  expect(times(rows)).toEqual(['01-01T10:00']);
});

test('P3: restores null times, null values and deltas', () => {
  const rows = expand(
    [clock, energy],
    [
      [stamp('2026-01-01T10:00Z'), wh(5)],
      [data.null, data.null],
      [data.octetString(new Uint8Array()), delta(3)],
    ],
  );
  expect(times(rows)).toEqual(['01-01T10:00', '01-01T10:15', '01-01T10:30']);
  expect(rows.map(({ values }) => values[1])).toEqual([wh(5), wh(5), wh(8)]);
});

test('P3: a daily profile steps by local days', () => {
  const rows = expand([clock], [[stamp('2026-10-24T22:00Z')], [data.null]], 86400);
  expect(times(rows)).toEqual(['10-24T22:00', '10-25T23:00']);
});

test('reads a UNIX clock, with nulls and deltas', () => {
  const unix = cosem.captureObject(1, '0-0:1.1.0.255');
  const rows = expand(
    [unix],
    [[wh(Date.parse('2026-01-01T10:00Z') / 1000)], [data.null], [delta(60)]],
  );
  expect(times(rows)).toEqual(['01-01T10:00', '01-01T10:15', '01-01T10:16']);
});

test.each([0, undefined])('follows the repeated hour when the status is always %s', (status) => {
  const row = (hour) => [
    data.octetString(
      cosem.encodeDateTime({ year: 2026, month: 10, day: 25, hour, minute: 0, status }),
    ),
  ];
  const rows = expand([clock], [1, 2, 2, 3].map(row), 3600);
  expect(times(rows)).toEqual(['10-24T23:00', '10-25T00:00', '10-25T01:00', '10-25T02:00']);
});

test.each([
  ['P3: a first row with no time', [data.null, wh(1)], /first row/],
  ['a delta with no base', [stamp('2026-01-01T10:00Z'), delta(1)], /Column 2 has a delta/],
  ['a row of the wrong width', [stamp('2026-01-01T10:00Z')], /Row 1 has 1 values/],
])('refuses %s', (_, row, message) => {
  expect(() => expand([clock, energy], [row])).toThrow(message);
});

test('reads back the selections that it writes', () => {
  const [from, to] = [stamp('2026-01-01T10:00Z'), stamp('2026-01-02T10:00Z')];
  const range = cosem.parseRangeAccess(cosem.rangeAccess(clock, from.value, to.value).parameters);
  expect(range).toEqual({ column: clock, from, to, columns: [] });
  const entries = cosem.parseEntryAccess(cosem.entryAccess(3, 0).parameters);
  expect(entries).toEqual({ from: 3, to: 0, fromColumn: 1, toColumn: 0 });
});
