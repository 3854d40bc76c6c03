import { ManualClock, startFleet } from '@meterhead/simulator';
import { runCommand } from './support/command.js';
import { expectLedgers, listAll } from './support/fleets.js';
import { startHeadEnd } from './support/head-end.js';
import { describeWithReferenceData, referenceJson } from './support/reference-data.js';

const decode = (input, ...args) =>
  runCommand(['decode', '--profile', 'sl7000', '--time-zone', 'Europe/Paris', '--json', ...args], {
    input,
  });

describeWithReferenceData('a real bill', () => {
  test('gives named, scaled registers, and nothing for its unused peaks', async () => {
    const { hex, expect: wanted } = referenceJson('captures/itron-billing-buffer-segmented.json');
    const [{ readings, unscaled }] = (await decode(hex)).lines;
    expect(readings).toMatchObject([
      ...wanted.readings,
      { name: 'Maximum demand 1', unit: 'W', occurredAt: '2017-10-25T11:24:19Z' },
      { name: 'Maximum demand 1, peak 2', unit: 'W', occurredAt: '2017-10-25T11:21:03Z' },
    ]);
    expect(readings[2]).toMatchObject({
      name: 'Import active energy, total',
      time: '2017-10-25T11:24:19Z',
    });
    expect(unscaled).toEqual([]);
  });
});

test('decode scales a load profile only by the channels that it is given', async () => {
  const buffer = `0102
    0205 0202 090C07EA0105010A0000FF800000 040600 000000 120007
    0205 00000000 120008`;
  const object = ['--object', '0-0:99.1.0'];
  expect((await decode(buffer, ...object)).lines).toMatchObject([
    { readings: [], unscaled: [{ value: '7' }, { name: 'Load profile 1, channel 1' }] },
  ]);
  const told = await decode(buffer, ...object, '--channel', '1-1:1.29.0,1,Wh', '--period', '1800');
  expect(told.lines[0].readings).toMatchObject([
    { time: '2026-01-05T09:30:00Z', value: '70', unit: 'Wh', quality: [] },
    { time: '2026-01-05T10:00:00Z', value: '80', unit: 'Wh', quality: [] },
  ]);
  expect(await decode(buffer, ...object, '--channel', '1.29.0')).toMatchObject({ status: 2 });
});

describe('a simulated fleet', () => {
  let fleet, headEnd, inventory;
  beforeAll(async () => {
    const clock = new ManualClock(Date.now());
    fleet = await startFleet({ profile: 'sl7000', count: 2, days: 2, clock });
    headEnd = await startHeadEnd();
    inventory = await headEnd.file('sl7000.csv', fleet.inventoryCsv());
  });
  afterAll(() => Promise.all([headEnd?.stop(), fleet?.close()]));

  test('is imported and collected', async () => {
    expect(await headEnd.cli('meters', 'import', inventory)).toMatchObject({ status: 0 });
    for (const name of ['read-profile', 'read-billing', 'read-events', 'read-registers']) {
      expect(await headEnd.cli('run', name, '--all', '--wait')).toMatchObject({ status: 0 });
    }
    await expectLedgers(headEnd, fleet.meters);
    await expectLedgers(headEnd, fleet.meters, 'billing');
    const [meter] = fleet.meters;
    const events = await listAll(headEnd, '/v1/events', { meter: meter.id });
    expect(events).toMatchObject(meter.events('logbook'));
  });

  test('is read and checked directly', async () => {
    const [{ link, password }] = fleet.inventory();
    const options = [link, '--profile', 'sl7000', '--password', password];
    const { lines } = await runCommand(['read', ...options, '--obis', 'frequency', '--json']);
    expect(lines).toMatchObject([{ obis: '1-1:14.7.0.255', value: '50', unit: 'Hz' }]);
    expect(await runCommand(['check', link, '--inventory', inventory])).toMatchObject({
      status: 0,
    });
  });
});
