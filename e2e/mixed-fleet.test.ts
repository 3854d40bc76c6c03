import { createInterface } from 'node:readline';
import { Readable } from 'node:stream';
import { HOUR_MS } from '@meterhead/cosem';
import { ManualClock, startFleet } from '@meterhead/simulator';
import { importFleet, listAll } from './support/fleets.js';
import { fullScale, startHeadEnd } from './support/head-end.js';
import { brokerSettings, brokerUrl } from './support/mqtt.js';

const METERS = fullScale ? 1000 : 100;
const PATIENCE_MS = fullScale ? 600_000 : 120_000;

// Europe's clocks go back early on the 26th.
const clock = new ManualClock('2025-10-24T12:05:00Z');
const OUTAGE = ['2025-10-24T14:10:00Z', '2025-10-26T14:10:00Z'];

let headEnd;
const fleets = [];

/** Profile, percentage of the fleet, and how it is reached. */
const mixture = (inbound, mqtt) => [
  ['generic', 15, {}],
  ['generic', 10, { via: `${inbound}?greet=no` }],
  ['ksmw', 10, {}],
  ['ksmw', 10, { via: inbound }],
  ['ksmw', 5, { via: mqtt }],
  ['ksmw', 8, { group: 'pushing', link: 'push:' }],
  // These push too little, and are in no schedule, so only backfill can complete them.
  ['ksmw', 2, { group: 'pushing', variant: { 'push-rows': '2' } }],
  ['is15959-a', 5, {}],
  ['is15959-b', 5, { via: inbound }],
  ['is15959-c', 5, { via: `${mqtt}?envelope=gurux` }],
  ['is15959-c3', 5, { via: mqtt }],
  ['sl7000', 10, {}],
  ['sl7000', 5, { via: inbound }],
  ['sl7000', 5, { via: mqtt }],
];

beforeAll(async () => {
  headEnd = await startHeadEnd({
    env: { ...brokerSettings(), METERHEAD_BACKFILL_DELAY_SECONDS: '1' },
  });
  const parts = mixture(`inbound://127.0.0.1:${headEnd.ports.inboundPort}`, brokerUrl(headEnd));
  for (const [index, [profile, percent, { link, ...options }]] of parts.entries()) {
    const fleet = await startFleet({
      profile,
      count: (METERS * percent) / 100,
      first: 1000 * (index + 1),
      days: 0,
      group: 'pulled',
      faults: { dropRate: 0.1 },
      onError: () => undefined,
      clock,
      ...options,
    });
    fleets.push({ fleet, pushes: options.group === 'pushing' });
    fleet.meters
      .filter((_, position) => position % 10 === 1)
      .forEach((meter) => meter.addOutage(...OUTAGE));
    // A gateway's port cannot hang up, so a drop there is a silence that we wait out.
    const csv = fleet.inventoryCsv().replace(/mqtt:[^,]*/g, '$&&timeout=3');
    await importFleet(headEnd, {
      inventoryCsv: () => (link ? csv.replace(/tcp:[^,]*/g, link) : csv),
    });
  }
}, 300_000);
afterAll(async () => {
  await Promise.all(fleets.map(({ fleet }) => fleet.close()));
  await headEnd?.stop();
});

const allMeters = () => fleets.flatMap(({ fleet }) => fleet.meters);

async function passHours(hours) {
  clock.advance(hours * HOUR_MS);
  const pushing = fleets.filter(({ pushes }) => pushes);
  await Promise.all(
    pushing.map(({ fleet }) => fleet.push(`tcp://127.0.0.1:${headEnd.ports.pushPort}`)),
  );
}

/** Waits until each meter with power is collected up to its last row, with no open gap. */
async function collected() {
  for (const meter of allMeters().filter(({ supply }) => supply.isPowered(clock.now()))) {
    const last = meter.ledger('interval', clock.now() - 2 * HOUR_MS).at(-1).time;
    await headEnd.waitFor(async () => {
      const { body } = await headEnd.api('GET', `/v1/completeness/gaps?meter=${meter.id}`);
      const open = body.gaps.filter(({ final }) => !final);
      expect({ id: meter.id, ...body, open }).toMatchObject({
        id: meter.id,
        collectedUpTo: last,
        open: [],
      });
      return true;
    }, PATIENCE_MS);
  }
}

async function* exportedByMeter() {
  const response = await fetch(`${headEnd.url}/v1/exports/readings?format=jsonl&series=interval`, {
    headers: { authorization: `Bearer ${headEnd.token}` },
  });
  const readings = [];
  for await (const line of createInterface(Readable.fromWeb(response.body))) {
    const reading = JSON.parse(line);
    if (readings[0] && readings[0].meterId !== reading.meterId) yield readings.splice(0);
    readings.push(reading);
  }
  yield readings;
}

const lines = (readings) =>
  readings
    .map(({ time, obis, value, unit }) => `${time} ${obis} ${value} ${unit}`)
    .sort()
    .join('\n');

test('a mixed fleet on every kind of link ends equal to its ledger, with no manual step', async () => {
  await passHours(0.5);
  const schedule = {
    cron: `*/${fullScale ? 30 : 6} * * * * *`,
    steps: [{ operation: 'read-profile' }],
    group: 'pulled',
  };
  await headEnd.api('PUT', '/v1/schedules/collect', schedule);
  await collected();
  await passHours(20);
  await passHours(20);
  await collected();
  await passHours(12);
  await collected();
  await headEnd.api('DELETE', '/v1/schedules/collect');

  const unchecked = new Map(allMeters().map((meter) => [meter.id, meter]));
  for await (const readings of exportedByMeter()) {
    const meter = unchecked.get(readings[0].meterId);
    expect(`${meter.id}\n${lines(readings)}`).toBe(
      `${meter.id}\n${lines(meter.ledger('interval'))}`,
    );
    unchecked.delete(meter.id);
  }
  expect([...unchecked.keys()]).toEqual([]);
  expect(allMeters()).toHaveLength(METERS);
  expect(allMeters().flatMap(({ nonces }) => nonces.repeats)).toEqual([]);
  expect(await listAll(headEnd, '/v1/dead-letters')).toEqual([]);
}, 1_500_000);
