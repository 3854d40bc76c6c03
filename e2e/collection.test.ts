import { DAY_MS, HOUR_MS, isoTime } from '@meterhead/cosem';
import { ManualClock, startFleet } from '@meterhead/simulator';
import { expectLedgers, importFleet, listAll, runJobs } from './support/fleets.js';
import { startHeadEnd } from './support/head-end.js';

const midnight = Math.floor(Date.now() / DAY_MS) * DAY_MS;
const yesterday = isoTime(midnight - DAY_MS).slice(0, 10);
const clock = new ManualClock(midnight);
let headEnd, fleet, lost;

beforeAll(async () => {
  const options = { profile: 'generic', days: 2, timeZone: 'UTC', clock };
  fleet = await startFleet({ ...options, count: 3 });
  lost = await startFleet({ ...options, count: 1, first: 9, group: 'lost' });
  headEnd = await startHeadEnd({ env: { METERHEAD_BACKFILL_DELAY_SECONDS: '1' } });
  await importFleet(headEnd, fleet);
  await importFleet(headEnd, lost);
}, 180_000);
afterAll(() => Promise.all([headEnd?.stop(), fleet?.close(), lost?.close()]));

const range = (fromHours, toHours) => ({
  from: isoTime(midnight + fromHours * HOUR_MS),
  to: isoTime(midnight + toHours * HOUR_MS),
});

test('a hole is filled with no manual step, and the part that was an outage is explained', async () => {
  const [meter] = fleet.meters;
  meter.addOutage(midnight - 20 * HOUR_MS + 60_000, midnight - 18 * HOUR_MS + 60_000);
  for (const parameters of [range(-49, -30), range(-3, 0)]) {
    await runJobs(headEnd, 'read-profile', { meter: meter.id, parameters });
  }
  await expectLedgers(headEnd, [meter]);
  await headEnd.waitFor(async () => {
    expect(await headEnd.json('gaps', '--meter', meter.id)).toContainEqual(
      expect.objectContaining({ cause: 'outage', final: true }),
    );
    return true;
  });
  const jobs = await listAll(headEnd, '/v1/jobs', { meter: meter.id });
  expect(jobs.filter(({ origin }) => origin === 'backfill')).toHaveLength(1);
});

test('a schedule collects its group, and goes on doing so', async () => {
  const every = ['--cron', '*/2 * * * * *', '--group', 'simulated'];
  await headEnd.json('schedules', 'set', 'often', 'read-profile', 'read-events', ...every);
  await expectLedgers(headEnd, fleet.meters);
  await headEnd.waitFor(
    async () => (await listAll(headEnd, '/v1/jobs', { meter: fleet.meters[1].id })).length >= 4,
  );
  expect(await listAll(headEnd, '/v1/jobs', { meter: lost.meters[0].id })).toEqual([]);
  expect((await headEnd.api('DELETE', '/v1/schedules/often')).status).toBe(204);
});

test('a schedule cannot disconnect', async () => {
  const schedule = { cron: '@daily', steps: [{ operation: 'disconnect' }] };
  const { body } = await headEnd.api('PUT', '/v1/schedules/cut', schedule);
  expect(body.error.code).toBe('not-schedulable');
});

test('the service level names each missing meter and its cause', async () => {
  const [{ id }] = lost.meters;
  await runJobs(headEnd, 'read-profile', { meter: id, parameters: range(-30, -6) });
  await lost.close();
  await runJobs(headEnd, 'read-profile', { meter: id, maxAttempts: 1 });

  await headEnd.waitFor(async () => {
    const { body } = await headEnd.api('GET', `/v1/completeness?day=${yesterday}&withinHours=72`);
    const received =
      fleet.meters.flatMap((meter) => meter.ledger('interval', midnight - DAY_MS + 1)).length / 4 +
      72;
    expect(body).toMatchObject({
      meters: 4,
      onTime: received,
      missing: 24,
      excused: 4 * 96 - received - 24,
      causes: [{ cause: 'link-refused', meters: 1, intervals: 24 }],
    });
    return true;
  });
  expect(await headEnd.json('completeness', '--missing', '--day', yesterday)).toMatchObject([
    { meterId: id, missing: { 'link-refused': 24 } },
  ]);
});
