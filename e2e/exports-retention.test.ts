import { existsSync, readFileSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { classes, cosemObject, DAY_MS } from '@meterhead/cosem';
import { startFleet } from '@meterhead/simulator';
import { settled } from './support/exported.js';
import { importFleet, jobsOf, listAll, runJobs, submit } from './support/fleets.js';
import { startHeadEnd, waitFor } from './support/head-end.js';

const breaker = cosemObject(classes.disconnectControl, '0-0:96.3.10.255');
const inDays = (days) => new Date(Date.now() + days * DAY_MS).toISOString();
const env = {};
let headEnd, fleet, meter, unread;

beforeAll(async () => {
  fleet = await startFleet({ profile: 'generic', count: 2, days: 5 });
  [meter, unread] = fleet.meters;
  headEnd = await startHeadEnd({ env });
  await importFleet(headEnd, fleet);
  await runJobs(headEnd, 'read-profile', { meter: meter.id });
  await settled(headEnd);
}, 120_000);
afterAll(() => Promise.all([headEnd?.stop(), fleet?.close()]));

test('a restore brings the data back, repeats no nonce and runs no stale command', async () => {
  const { dataFolder: data, folder } = headEnd;
  const file = join(folder, 'backup.db');
  const stale = await submit(headEnd, 'disconnect', { meter: meter.id, notBefore: inDays(1) });
  // It follows the disconnect on their topic, so by its end the disconnect is in the queue.
  await runJobs(headEnd, 'reconnect', { meter: unread.id });
  const stored = await listAll(headEnd, '/v1/readings', { meter: meter.id });
  await headEnd.json('backup', file, '--data', data);
  expect(statSync(file).mode & 0o077).toBe(0);
  expect(readFileSync(file).includes(readFileSync(join(data, 'root-key'), 'utf8').trim())).toBe(
    false,
  );
  expect((await headEnd.cli('restore', file, '--data', data)).stderr).toContain('already holds');

  await runJobs(headEnd, 'read-registers', { all: true });
  await headEnd.kill();
  renameSync(data, `${data}.lost`);
  await headEnd.json('restore', file, '--data', data);
  expect(existsSync(join(data, 'root-key'))).toBe(false);
  renameSync(join(`${data}.lost`, 'root-key'), join(data, 'root-key'));
  await headEnd.restart();

  expect(await listAll(headEnd, '/v1/readings', { meter: meter.id })).toEqual(stored);
  expect(await jobsOf(headEnd, stale)).toMatchObject([{ state: 'cancelled' }]);
  const jobs = await runJobs(headEnd, 'read-registers', { all: true });
  expect(jobs.map(({ state }) => state)).toEqual(['succeeded', 'succeeded']);
  expect(fleet.meters.flatMap(({ nonces }) => nonces.repeats)).toEqual([]);
  expect(meter.read(breaker, 'outputState')).toBe(true);
}, 120_000);

test('each kind of data goes after its own time', async () => {
  const old = {
    meter: meter.id,
    notBefore: inDays(-4),
    deadline: inDays(-3),
    idempotencyKey: 'old',
  };
  const batch = await submit(headEnd, 'read-events', old);
  await jobsOf(headEnd, batch);
  for (const days of [-3, -0.5]) meter.logEvent('fraud', 40, inDays(days));
  const [recent] = await runJobs(headEnd, 'read-events', { meter: meter.id });
  await settled(headEnd);
  Object.assign(env, {
    METERHEAD_KEEP_READINGS_DAYS: '2',
    METERHEAD_KEEP_EVENTS_DAYS: '1',
    METERHEAD_KEEP_JOBS_DAYS: '1',
    METERHEAD_KEEP_JOB_TRACES_DAYS: '0',
  });
  await headEnd.restart();

  const statusOf = async (route) => (await headEnd.api('GET', route)).status;
  const oldest = async (route) => (await listAll(headEnd, route, { meter: meter.id }))[0].time;
  await waitFor(async () => (await oldest('/v1/readings')) > inDays(-3.01));
  expect((await oldest('/v1/readings')) < inDays(-1.9)).toBe(true);
  expect((await oldest('/v1/events')) > inDays(-1.01)).toBe(true);
  await waitFor(async () => (await statusOf(`/v1/job-batches/${batch.id}`)) === 404);
  await waitFor(async () => (await statusOf(`/v1/job-traces/${recent.id}`)) === 404);
  expect(await statusOf(`/v1/job-batches/${recent.batchId}`)).toBe(200);
  expect((await submit(headEnd, 'read-events', old)).id).not.toBe(batch.id);
}, 120_000);
