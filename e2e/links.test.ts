import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { HOUR_MS } from '@meterhead/cosem';
import { encodeWrapper } from '@meterhead/dlms';
import { ManualClock, serve, startFleet } from '@meterhead/simulator';
import { connectAsync } from 'mqtt';
import { expectLedgers, importFleet, jobsOf, listAll, runJobs, submit } from './support/fleets.js';
import { distributed, startHeadEnd } from './support/head-end.js';
import { brokerSettings, brokerUrl } from './support/mqtt.js';

const clock = new ManualClock(Date.now() - 6 * HOUR_MS);
const fleets = [];
let headEnd, inbound;

async function addFleet(options, edit = (csv) => csv) {
  const first = 100 * (fleets.length + 1);
  const group = `group-${first}`;
  const fleet = await startFleet({
    profile: 'generic',
    count: 2,
    days: 1,
    clock,
    first,
    group,
    ...options,
  });
  fleets.push(fleet);
  await importFleet(headEnd, { inventoryCsv: () => edit(fleet.inventoryCsv()) });
  return { fleet, group, meter: fleet.meters[0] };
}

/** A meter whose modem is worked by hand. */
async function addCaller(modemId) {
  const added = await addFleet({ count: 1 }, (csv) =>
    csv.replace(/tcp:[^,]*/, `inbound:${modemId}`),
  );
  const dial = () => {
    const socket = connect(headEnd.ports.inboundPort, '127.0.0.1');
    serve(socket, [added.meter], () => undefined);
    fleets.push({ close: () => socket.destroy() });
    return socket;
  };
  return { ...added, dial };
}

const pushedTimes = async (meter) => {
  const readings = await listAll(headEnd, '/v1/readings', { meter: meter.id, series: 'push' });
  return [...new Set(readings.map(({ time }) => time))];
};

beforeAll(async () => {
  headEnd = await startHeadEnd({ env: brokerSettings() });
  inbound = () => `inbound://127.0.0.1:${headEnd.ports.inboundPort}`;
}, 180_000);
afterAll(async () => {
  await Promise.all(fleets.map((fleet) => fleet.close()));
  await headEnd?.stop();
});

test.each([
  ['a modem that greets', () => ({ via: inbound() })],
  ['a modem that greets, in HDLC', () => ({ via: inbound(), framing: 'hdlc' })],
  ['a meter that has to be asked its name', () => ({ via: `${inbound()}?greet=no` })],
  ['a raw MQTT gateway', () => ({ via: brokerUrl(headEnd) })],
  [
    'a Gurux bridge, in HDLC',
    () => ({ via: `${brokerUrl(headEnd)}?envelope=gurux`, framing: 'hdlc' }),
  ],
])('reads and takes pushes through %s', async (_name, options) => {
  const { fleet, group, meter } = await addFleet(options());
  const jobs = await runJobs(headEnd, 'read-profile', { group });
  expect(jobs.map(({ state }) => state)).toEqual(['succeeded', 'succeeded']);
  await expectLedgers(headEnd, fleet.meters);

  await meter.onPush(meter.buildPush());
  await headEnd.waitFor(async () => (await pushedTimes(meter)).length === 1);
  expect(await listAll(headEnd, '/v1/quarantine')).toEqual([]);
});

test('L6: a modem is identified, its heartbeats are let pass, and what is overdue runs', async () => {
  const { meter, dial } = await addCaller('356938035643809');
  const waiting = await submit(headEnd, 'read-profile', { meter: meter.id });
  const framelike = encodeWrapper(1, 102, Uint8Array.of(0x0a, 0x02, 0x48, 0x42));
  const socket = dial();
  socket.write('IMEI=356938035643809;CSQ=21\r\n');
  meter.faults.latencyMs = 20;
  const beats = setInterval(() => socket.write(framelike), 15);
  const jobs = await jobsOf(headEnd, waiting).finally(() => clearInterval(beats));

  expect(jobs).toMatchObject([{ state: 'succeeded', attempts: 1 }]);
  await expectLedgers(headEnd, [meter]);
  expect(await listAll(headEnd, '/v1/quarantine')).toEqual([]);
});

test('a caller is identified by the system title of its push, which is stored', async () => {
  const { meter, dial } = await addCaller('never-sent');
  dial().write(encodeWrapper(1, 102, meter.buildPush()[0]));
  expect(await runJobs(headEnd, 'read-identity', { meter: meter.id })).toMatchObject([
    { state: 'succeeded' },
  ]);
  await headEnd.waitFor(async () => (await pushedTimes(meter)).length === 1);
});

test('a job for a meter that never dials in expires, and says why', async () => {
  const { meter } = await addCaller('absent');
  const deadline = new Date(Date.now() + 1500).toISOString();
  const jobs = await runJobs(headEnd, 'disconnect', { meter: meter.id, deadline });
  expect(jobs).toMatchObject([{ state: 'expired', attempts: 0, error: { code: 'meter-offline' } }]);
});

test('a caller that is no meter of ours is hung up on', async () => {
  const socket = connect(headEnd.ports.inboundPort, '127.0.0.1').resume();
  socket.on('error', () => undefined).write(Buffer.alloc(200 * 1024, 'x'));
  await once(socket, 'close').catch(() => undefined);
  expect(socket.destroyed).toBe(true);
});

test("a gateway's last will fails its jobs at once", async () => {
  const { fleet, meter } = await addFleet({ via: brokerUrl(headEnd), count: 1 });
  await fleet.close();
  await headEnd.waitFor(async () => {
    const [job] = await runJobs(headEnd, 'read-identity', { meter: meter.id, maxAttempts: 1 });
    return job.error.code === 'gateway-offline';
  });
});

test('meters on one port take turns', async () => {
  let [open, most] = [0, 0];
  const port = createServer((socket) => {
    most = Math.max(most, ++open);
    socket.on('end', () => open--);
    serve(socket, fleet.meters, () => undefined);
  });
  await once(port.listen(0, '127.0.0.1'), 'listening');
  const atPort = (csv) => csv.replace(/:\d+\?/g, `:${port.address().port}?`);
  const { fleet, group } = await addFleet(
    { count: 8, sessions: 2, faults: { latencyMs: 5 } },
    atPort,
  );

  const jobs = await runJobs(headEnd, 'read-profile', { group }).finally(() => port.close());
  expect(jobs.map(({ state }) => state)).toEqual(Array(8).fill('succeeded'));
  expect(most).toBe(2);
});

if (!distributed) {
  test.each([{}, { username: 'meterhead', password: 'guess' }])(
    'the broker refuses %j',
    async (login) => {
      const url = `mqtt://127.0.0.1:${headEnd.ports.mqttPort}`;
      await expect(connectAsync(url, login, false)).rejects.toThrow('Not authorized');
    },
  );
}
