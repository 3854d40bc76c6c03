import * as cosem from '@meterhead/cosem';
import { asNumber, asText } from '@meterhead/dlms';
import { connect } from '../../testing/connect.js';
import { useFleets } from '../../testing/scenario.js';

const { attributeOf, classes, cosemObject, DAY_MS } = cosem;
const start = useFleets();
const rules = { zone: 'Europe/Vienna', deviationSign: 'standard', observesDst: true };
const profileAt = (obis) => cosemObject(classes.profileGeneric, obis);
const INTERVAL = profileAt('1-0:99.1.0.255');
const iso = (time) => new Date(time).toISOString().replace('.000', '');

function range(from, to, deviation = true) {
  const [first, last] = [from, to].map((time) =>
    cosem.dateTimeAt(Date.parse(time), rules, { deviation }),
  );
  return cosem.rangeAccess(cosem.CLOCK_COLUMN, first, last);
}

async function readRows(session, profile, access, meterRules = rules) {
  const columns = cosem.asCaptureObjects(await session.get(attributeOf(profile, 'captureObjects')));
  const periodSeconds = asNumber(await session.get(attributeOf(profile, 'capturePeriod')));
  const buffer = await session.get({ ...attributeOf(profile, 'buffer'), access });
  const rows = cosem.expandBuffer(buffer, columns, { periodSeconds, rules: meterRules });
  return rows.map(({ time, values }) => ({
    time: iso(time),
    ...Object.fromEntries(
      columns.flatMap(({ obis, classId }, i) => (classId === 8 ? [] : [[obis, values[i].value]])),
    ),
  }));
}

const imports = (rows) => rows.map((row) => [row.time, String(row['1-0:1.8.0.255'])]);
const trueImports = (ledger) =>
  ledger.filter(({ obis }) => obis === '1-0:1.8.0.255').map(({ time, value }) => [time, value]);

test.each([
  ['wrapper', {}, {}],
  ['hdlc', {}, {}],
  ['wrapper', { nullCompression: true, clockLast: true }, {}],
  ['wrapper', { noDeviation: true }, {}],
  ['wrapper', { invertedDeviation: true }, { deviationSign: 'inverted' }],
  ['wrapper', { noDeviation: true, noDst: true }, { observesDst: false }],
])(
  'over %s with %j, three days across the end of summer time equal the ledger',
  async (framing, faults, quirks) => {
    const { row, meter } = await start({ count: 3, framing, faults });
    const rows = await readRows(await connect(row), INTERVAL, undefined, { ...rules, ...quirks });
    expect(rows).toHaveLength(288);
    expect(imports(rows)).toEqual(trueImports(meter.ledger('interval')));
  },
);

test('daily and billing rows fall on local midnights', async () => {
  const { row } = await start({ days: 60 });
  const session = await connect(row);
  const times = async (obis) => (await readRows(session, profileAt(obis))).map(({ time }) => time);
  expect((await times('1-0:99.2.0.255')).slice(-2)).toEqual([
    '2026-10-24T22:00:00Z',
    '2026-10-25T23:00:00Z',
  ]);
  expect(await times('0-0:98.1.0.255')).toEqual(['2026-08-31T22:00:00Z', '2026-09-30T22:00:00Z']);
});

test('selects by range and by entry, and rolls over after 60 days', async () => {
  const { row, clock } = await start();
  const session = await connect(row);
  const times = async (access) =>
    (await readRows(session, INTERVAL, access)).map(({ time }) => time);
  expect(await times(range('2026-10-25T00:45Z', '2026-10-25T01:10Z'))).toEqual([
    '2026-10-25T00:45:00Z',
    '2026-10-25T01:00:00Z',
  ]);
  expect(await times(cosem.entryAccess(288, 0))).toEqual(['2026-10-26T10:00:00Z']);
  clock.advance(60 * DAY_MS);
  expect(await times(cosem.entryAccess(1, 1))).toEqual(['2026-10-26T10:15:00Z']);
});

test.each([
  [{ rangeDeviation: 'refused' }, range('2026-10-26T08:00Z', '2026-10-26T09:00Z', true)],
  [{ rangeDeviation: 'required' }, range('2026-10-26T08:00Z', '2026-10-26T09:00Z', false)],
  [{ rangeWholeHours: true }, range('2026-10-26T08:15Z', '2026-10-26T09:00Z')],
])('P1: with %j it refuses bounds that it otherwise takes', async (faults, access) => {
  const { row, meter } = await start();
  const session = await connect(row);
  expect(await readRows(session, INTERVAL, access)).not.toHaveLength(0);
  Object.assign(meter.faults, faults);
  await expect(readRows(session, INTERVAL, access)).rejects.toMatchObject({ code: 'other-reason' });
});

test('an outage answers nothing, then shows as missing rows, a flag and two events', async () => {
  const { row, meter, clock } = await start();
  meter.addOutage('2026-10-26T10:05Z', '2026-10-26T10:50Z');
  await expect(connect(row)).rejects.toMatchObject({ code: 'link-closed' });

  clock.set('2026-10-26T11:20Z');
  const session = await connect(row);
  const rows = await readRows(session, INTERVAL, range('2026-10-26T10:00Z', '2026-10-27T00:00Z'));
  expect(rows.map((each) => [each.time.slice(11, 16), each['0-0:96.10.1.255']])).toEqual([
    ['10:00', 0],
    ['11:00', 0x80],
    ['11:15', 0],
  ]);
  const events = await readRows(session, profileAt('0-0:99.98.0.255'));
  expect(events.slice(-2)).toEqual([
    { time: '2026-10-26T10:05:00Z', '0-0:96.11.0.255': 1 },
    { time: '2026-10-26T10:50:00Z', '0-0:96.11.0.255': 2 },
  ]);
});

test('a full log drops its oldest events', async () => {
  const { meter } = await start();
  expect(meter.events('fraud')).toHaveLength(2);
  for (let code = 1; code <= 31; code++) meter.logEvent('fraud', code);
  expect(meter.events('fraud').map(({ code }) => code)).toEqual(
    Array.from({ length: 30 }, (_, i) => i + 2),
  );
});

test('the public client sees who the meter is, and no reading', async () => {
  const { row } = await start({ count: 2 });
  const session = await connect(row, { client: 16 });
  expect(asText(await session.get({ classId: 1, obis: '0-0:42.0.0.255', attribute: 2 }))).toBe(
    'SIM00000002',
  );
  const denied = session.get({ classId: 3, obis: '1-0:1.8.0.255', attribute: 2 });
  await expect(denied).rejects.toMatchObject({ code: 'read-write-denied' });

  const association = cosemObject(classes.associationLn, '0-0:40.0.0.255');
  const list = cosem.decodeAttribute(
    association,
    'objectList',
    await session.get(attributeOf(association, 'objectList')),
  );
  expect(list.map(({ classId }) => classId).sort()).toEqual([1, 1, 1, 15, 17, 8]);
});
