import { runCommand, startHeadEnd } from './support/head-end.js';

let headEnd;
beforeAll(async () => (headEnd = await startHeadEnd()));
afterAll(() => headEnd?.stop());

test('health is open, and the API needs the token', async () => {
  expect((await fetch(`${headEnd.url}/health/ready`)).status).toBe(200);
  expect((await fetch(`${headEnd.url}/v1/dead-letters`)).status).toBe(401);
  expect(await headEnd.json('dead-letters', 'list')).toEqual([]);
});

test('replaying an unknown dead letter is bad input', async () => {
  const { status, stderr } = await headEnd.cli('dead-letters', 'replay', 'nothing');
  expect([status, stderr]).toEqual([2, expect.stringContaining('no dead letter nothing')]);
});

test.each([
  [['up', 'billing'], {}, 'no service "billing"'],
  [['up'], { METERHEAD_LOG_LEVEL: 'loud' }, 'METERHEAD_LOG_LEVEL'],
  [['up'], { KAFKA_BROKERS: 'no port' }, 'KAFKA_BROKERS'],
])('%j with %j does not start', async (args, env, cause) => {
  const { status, stderr } = await runCommand(args, { env });
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test('SIGTERM ends every process cleanly, and the head-end comes back on its ports', async () => {
  const statuses = await headEnd.kill(undefined, { signal: 'SIGTERM' });
  expect(new Set(statuses)).toEqual(new Set([0]));
  await headEnd.restart();
  expect((await headEnd.api('GET', '/health/ready')).status).toBe(200);
});
