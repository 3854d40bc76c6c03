import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { distributed, runCommand, startHeadEnd } from './support/head-end.js';
import { startIssuer } from './support/issuer.js';
import { freePort } from './support/servers/process.js';

let headEnd, issuer, env;

async function doctor(more, ...args) {
  const { status, lines, stdout } = await runCommand(['doctor', ...args, '--json'], {
    env: { ...env, ...more },
  });
  const named = (ok) => lines.filter((line) => line.ok === ok).map(({ check }) => check);
  return { status, stdout, passed: named(true), failed: named(false) };
}

const services = distributed ? ['connectivity'] : [];
/** What does not depend on the mode is tested once. */
const embeddedTest = distributed ? test.skip : test;

beforeAll(async () => {
  issuer = await startIssuer();
  headEnd = await startHeadEnd({ env: issuer.env, services: ['connectivity'], counts: {} });
  env = headEnd.replicas[0].env;
});
afterAll(async () => {
  await headEnd?.stop();
  issuer?.close();
});

test('a sound configuration passes, and nothing is changed', async () => {
  const folder = join(headEnd.folder, 'unused');
  const found = await doctor({ ...headEnd.clientEnv, METERHEAD_DATA: folder }, ...services);
  expect(found).toMatchObject({ status: 0, failed: [] });
  const backend = distributed ? ['Kafka', 'MongoDB', 'connectivity'] : ['SQLite', 'data folder'];
  expect(found.passed).toEqual(expect.arrayContaining([...backend, 'OIDC', 'API']));
  expect(existsSync(folder)).toBe(false);
});

embeddedTest('every bad or misspelt setting is named, without its value', async () => {
  const bad = { METERHEAD_HTTP_PORT: 'hunter2', METERHEAD_MAX_SESSIONS: '0', METERHEAD_HOTS: 'x' };
  const { status, stdout } = await doctor(bad, ...services);
  expect(status).toBe(1);
  expect(stdout).toMatch(/nearest is METERHEAD_HOST\b.*_HTTP_PORT.*_MAX_SESSIONS/s);
  expect(stdout).not.toContain('hunter2');
});

embeddedTest('a port that is taken fails, unless the head-end is said to be running', async () => {
  const taken = { METERHEAD_HTTP_PORT: `${headEnd.ports.httpPort}` };
  expect((await doctor(taken, ...services)).failed).toEqual(['METERHEAD_HTTP_PORT']);
  expect((await doctor(taken, ...services, '--running')).status).toBe(0);
});

test('each connection that fails is named, with what to check', async () => {
  const closed = `127.0.0.1:${await freePort()}`;
  const backend = distributed
    ? { KAFKA_BROKERS: closed, MONGODB_URI: `mongodb://user:hunter2@${closed}/meterhead` }
    : { METERHEAD_DATA: headEnd.file('a-file', ''), METERHEAD_ROOT_KEY: 'hunter2' };
  const { status, failed, stdout } = await doctor(
    {
      ...backend,
      METERHEAD_MQTT_URL: `mqtt://${closed}`,
      METERHEAD_OIDC_ISSUER: `http://${closed}`,
      OTEL_EXPORTER_OTLP_ENDPOINT: `http://${closed}`,
      METERHEAD_URL: headEnd.url,
      METERHEAD_TOKEN: 'wrong',
    },
    ...services,
  );
  expect([status, failed]).toEqual([
    1,
    [
      ...(distributed ? ['Kafka', 'MongoDB', 'MQTT'] : ['data folder', 'MQTT', 'root key']),
      ...['OIDC', 'OTEL_EXPORTER_OTLP_ENDPOINT', 'API'],
    ],
  ]);
  expect(stdout).toContain('Check METERHEAD_MQTT_URL');
  expect(stdout).not.toContain('hunter2');
});
