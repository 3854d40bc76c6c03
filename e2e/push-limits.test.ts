import { encodeWrapper, fromHex } from '@meterhead/dlms';
import { once } from 'node:events';
import { connect } from 'node:net';
import { startHeadEnd, waitFor } from './support/head-end.js';

let headEnd;
const open = () => connect(headEnd.ports.pushPort, '127.0.0.1').on('error', () => undefined);
const closed = (socket) => new Promise((resolve) => socket.resume().on('close', resolve));

beforeAll(async () => {
  const env = {
    METERHEAD_PUSH_IDLE_SECONDS: '2',
    METERHEAD_PUSH_SOURCE_CONNECTIONS: '1',
    METERHEAD_PUSH_SOURCE_RATE: '10',
    METERHEAD_QUARANTINE_SIZE: '3',
  };
  headEnd = await startHeadEnd({ env, services: ['fleet', 'key-management', 'push-ingestion'] });
}, 60_000);
afterAll(() => headEnd.stop());

test('a source gets no more than its connections, and an idle one is closed', async () => {
  const first = open();
  await once(first, 'connect');
  await Promise.all([closed(first), closed(open())]);
  expect(headEnd.logs()).toContain('METERHEAD_PUSH_SOURCE_CONNECTIONS');
}, 30_000);

test('a fast source is slowed, and its flood leaves the other reasons in quarantine', async () => {
  const stranger = encodeWrapper(1, 102, fromHex('0F 00000001 00 1105'));
  await closed(open().end(Buffer.concat([Buffer.from('noise'), ...Array(20).fill(stranger)])));
  const reasons = async () =>
    (await headEnd.api('GET', '/v1/quarantine')).body.items.map(({ reason }) => reason).sort();
  await waitFor(async () => (await reasons()).join() === `damaged${',unknown-meter'.repeat(3)}`);
  expect(headEnd.logs()).toContain('METERHEAD_PUSH_SOURCE_RATE');
}, 30_000);
