import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ManualClock, startFleet } from '@meterhead/simulator';
import { parse } from 'yaml';
import { startHeadEnd, waitFor } from './support/head-end.js';

const root = new URL('..', import.meta.url);
const read = (path) => readFileSync(new URL(path, root), 'utf8');
let headEnd;
let fleet;

beforeAll(async () => {
  headEnd = await startHeadEnd();
  fleet = await startFleet({ count: 2, days: 1, clock: new ManualClock(Date.now()) });
});
afterAll(async () => {
  await headEnd?.stop();
  await fleet?.close();
});

test('the outside consumer in docs/messages.md decodes the readings topic', async () => {
  await headEnd.json('meters', 'import', headEnd.file('meters.csv', fleet.inventoryCsv()));
  await headEnd.json('run', 'read-profile', '--all', '--wait');
  const expected = fleet.meters.flatMap((meter) =>
    meter
      .ledger('interval')
      .map(({ time, obis, value, unit }) =>
        [meter.id, new Date(time).toISOString(), obis, value, unit].join(' '),
      ),
  );

  const [, program] = /```js\n(.*?)```/s.exec(read('docs/messages.md'));
  const { KAFKA_BROKERS, METERHEAD_TOPIC_PREFIX } = headEnd.replicas[0].env;
  const consumer = spawn(process.execPath, ['--input-type=module', '--eval', program], {
    cwd: root,
    env: { ...headEnd.clientEnv, KAFKA_BROKERS, METERHEAD_TOPIC_PREFIX },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const closed = once(consumer, 'close');
  const printed = new Set();
  createInterface(consumer.stdout).on('line', (line) => printed.add(line));
  await waitFor(() => printed.size >= expected.length).finally(() => consumer.kill());
  await closed;
  expect(program).not.toContain('@meterhead');
  expect(expected.length).toBeGreaterThan(0);
  expect([...printed].sort()).toEqual(expected.sort());
});

test('infra/ runs every service, and routes each path to a service that has it', async () => {
  const owners = new Map();
  const { services } = parse(read('infra/compose.yaml'), { merge: true });
  for (const { service, url } of headEnd.replicas) {
    expect(services[service]?.command).toBe(`up ${service}`);
    expect(services[service].environment.METERHEAD_SERVICE_URLS).toContain(`${service}=`);
    const headers = { authorization: `Bearer ${headEnd.token}` };
    const { paths } = await (await fetch(`${url}/v1/openapi.json`, { headers })).json();
    for (const path of Object.keys(paths)) owners.set(path, [...(owners.get(path) ?? []), service]);
  }
  const rules = [...read('infra/nginx.conf').matchAll(/^ {2}~(\S+) (\S+);$/gm)];
  const routed = (path) =>
    rules.find(([, pattern]) => new RegExp(pattern).test(path))?.[2] ?? 'fleet';
  expect([...owners].filter(([path, serving]) => !serving.includes(routed(path)))).toEqual([]);
});
