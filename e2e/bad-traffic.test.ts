import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { promisify } from 'node:util';
import { encodeWrapper, fromHex } from '@meterhead/dlms';
import { ManualClock, startFleet } from '@meterhead/simulator';
import fc from 'fast-check';
import { importFleet, listAll, runJobs } from './support/fleets.js';
import { startHeadEnd, waitFor } from './support/head-end.js';
import { brokerSettings, brokerUrl } from './support/mqtt.js';

const LOOPBACK = '127.0.0.1';
const MIB = 1024 * 1024;
const HEAP_MIB = 200;
/** Buffers lie outside the heap, so the whole process is watched too. */
const MAX_RESIDENT_BYTES = 500 * MIB;
const SENDERS = 20;
const SLOW_SENDERS = 200;

const clock = new ManualClock('2026-06-10T12:00:00Z');
const fleets = [];
const sockets = [];
let headEnd;

const [noise] = fc.sample(fc.uint8Array({ minLength: 60_000, maxLength: 60_000 }), {
  seed: 14,
  numRuns: 1,
});
const filler = Buffer.alloc(7 * MIB, 'x');
const push = (body) => encodeWrapper(1, 102, fromHex(`0F 00000001 00 ${body}`));
const MALFORMED_FRAMES = [
  noise,
  push('0201'.repeat(20_000)),
  push('01 84 7FFFFFFF'),
  push('13 0184FFFFFFFF00 00'),
  fromHex('7EA7FF'.repeat(10_000)),
  fromHex('0001 0001 0066 0000'.repeat(5000)),
];

/** Resolves to what was answered, once the head-end has closed the connection. */
function send(listener, parts, { end = false } = {}) {
  const socket = connect(headEnd.ports[listener], LOOPBACK).on('error', () => undefined);
  sockets.push(socket);
  for (const part of parts) socket.write(part);
  if (end) socket.end();
  let answer = '';
  socket.on('data', (chunk) => (answer += chunk.toString('latin1')));
  return new Promise((resolve) => socket.on('close', () => resolve(answer)));
}

const many = (count, start) => Promise.all(Array.from({ length: count }, start));

const post = (path, length, headers = '') =>
  `POST ${path} HTTP/1.1\r\nhost: test\r\ncontent-type: application/json\r\n` +
  `content-length: ${length}\r\n${headers}\r\n`;

function mqttLogin() {
  const { username, password } = new URL(brokerUrl(headEnd));
  const text = (value) => [0, value.length, ...Buffer.from(value)];
  const body = [...text('MQTT'), 4, 0xc2, 0, 0, ...['', username, password].flatMap(text)];
  return Buffer.from([0x10, body.length, ...body]);
}
const HUGE_PUBLISH = fromHex('30 FFFFFF7F');

/** Reads a meter over each kind of link, and takes a push over TCP and one over UDP. */
async function expectService() {
  const jobs = await runJobs(headEnd, 'read-identity', { all: true });
  expect(jobs.map(({ state }) => state)).toEqual(fleets.map(() => 'succeeded'));
  const [meter] = fleets[0].meters;
  for (const transport of ['tcp', 'udp']) {
    clock.advance(60_000);
    const query = { meter: meter.id, series: 'push', from: new Date(meter.now()).toISOString() };
    await waitFor(async () => {
      await fleets[0].push(`${transport}://${LOOPBACK}:${headEnd.ports.pushPort}`);
      return (await listAll(headEnd, '/v1/readings', query)).length > 0;
    });
  }
}

beforeAll(async () => {
  headEnd = await startHeadEnd({
    env: {
      ...brokerSettings(),
      NODE_OPTIONS: `--max-old-space-size=${HEAP_MIB}`,
      METERHEAD_PUSH_IDLE_SECONDS: '2',
      METERHEAD_PUSH_GAP_SECONDS: '1',
    },
  });
  for (const via of [
    undefined,
    `inbound://${LOOPBACK}:${headEnd.ports.inboundPort}`,
    brokerUrl(headEnd),
  ]) {
    fleets.push(await startFleet({ count: 1, first: fleets.length + 1, days: 1, clock, via }));
    await importFleet(headEnd, fleets.at(-1));
  }
}, 120_000);

afterEach(async () => {
  await expectService();
  if (process.platform !== 'linux') return;
  const status = readFileSync(`/proc/${headEnd.replicas[0].command.pid}/status`, 'utf8');
  expect(Number(/VmHWM:\s+(\d+)/.exec(status)[1]) * 1024).toBeLessThan(MAX_RESIDENT_BYTES);
});

afterAll(async () => {
  for (const socket of sockets) socket.destroy();
  await Promise.all(fleets.map((fleet) => fleet.close()));
  await headEnd?.stop();
});

// No sender of too much ever finishes, so each refusal comes before the input has been taken in.
describe('too much', () => {
  test.each([
    ['headers', () => ['GET /v1/meters HTTP/1.1\r\nx: ', filler], /^(HTTP\/1.1 431|$)/],
    [
      'a body',
      () => [post('/v1/job-batches', 9 * MIB, `authorization: Bearer ${headEnd.token}\r\n`)],
      /^HTTP\/1.1 413/,
    ],
    ['a body without a token', () => [post('/v1/job-batches', 8 * MIB)], /^HTTP\/1.1 401/],
    ['a body for no route', () => [post('/nowhere', 8 * MIB)], /^HTTP\/1.1 401/],
    ['an unsigned internal call', () => [post('/internal/fleet/x', 8 * MIB)], /^HTTP\/1.1 40[134]/],
  ])(
    'HTTP refuses %s',
    async (_, request, refusal) => {
      for (const answer of await many(SENDERS, () => send('httpPort', request()))) {
        expect(answer).toMatch(refusal);
      }
    },
    30_000,
  );

  test('the broker hangs up on a huge packet, before and after login', async () => {
    await many(SENDERS, () => send('mqttPort', [fromHex('10 FFFFFF7F'), filler]));
    const answers = await many(SENDERS, async () => {
      const closed = send('mqttPort', [mqttLogin()]);
      const socket = sockets.at(-1);
      await once(socket, 'data');
      for (const part of [HUGE_PUBLISH, filler]) socket.write(part);
      return closed;
    });
    expect(new Set(answers)).toEqual(new Set(['\x20\x02\x00\x00']));
  }, 30_000);

  test.each(['inboundPort', 'pushPort'])(
    'the %s hangs up on endless noise',
    async (listener) => {
      await many(SENDERS, () => send(listener, [filler, filler]));
    },
    30_000,
  );

  test('the push port takes in no more tiny frames than it can store', async () => {
    const frames = fromHex('0001 0001 0066 0001 0F'.repeat(7000));
    await many(5, () => send('pushPort', [frames], { end: true }));
  }, 120_000);
});

describe('malformed input', () => {
  test.each(['httpPort', 'pushPort', 'inboundPort', 'mqttPort'])('on the %s', async (listener) => {
    const closed = MALFORMED_FRAMES.map((frame) =>
      many(3, () => send(listener, [frame], { end: true })),
    );
    await Promise.all([...closed, expectService()]);
  });

  test('in datagrams, from many ports', async () => {
    for (let sender = 0; sender < SENDERS; sender++) {
      const socket = createSocket('udp4');
      await promisify(socket.bind.bind(socket))(0, LOOPBACK);
      for (const frame of MALFORMED_FRAMES) {
        await promisify(socket.send.bind(socket))(frame, headEnd.ports.pushPort, LOOPBACK);
      }
      socket.close();
    }
    const { body } = await headEnd.api('GET', '/v1/quarantine?reason=damaged&limit=1');
    expect(body.items).toHaveLength(1);
  });
});

test('senders that stall are dropped by every listener, and meters are served meanwhile', async () => {
  const beginnings = {
    httpPort: 'GET /v1/meters HTTP/1.1\r\n',
    pushPort: fromHex('0001 0001 0066 FFFF 0F'),
    inboundPort: fromHex('0001 0001 0066 FFFF 0F'),
    mqttPort: fromHex('10 7F 00'),
  };
  const stalled = Object.entries(beginnings).map(([listener, bytes]) =>
    many(SLOW_SENDERS, () => send(listener, [bytes])),
  );
  await expectService();
  const [http] = await Promise.all(stalled);
  for (const answer of http) expect(answer).toMatch(/^HTTP\/1.1 408/);
}, 90_000);
