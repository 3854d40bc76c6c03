// Runs what the chart renders. Only addresses and secrets are replaced.
import { randomBytes } from 'node:crypto';
import { rmSync } from 'node:fs';
import kafkajs from 'kafkajs';
import { componentOf, podOf, render } from './support/chart.js';
import { runCommand, startCommand, waitFor } from './support/head-end.js';
import { freePort, LOOPBACK, scratchFolder } from './support/servers/process.js';
import { sharedServers } from './support/servers/shared.js';
import { helm } from './support/tools.js';

const servers = sharedServers();
const name = `chart${randomBytes(6).toString('hex')}`;
const token = randomBytes(16).toString('hex');
const headers = { authorization: `Bearer ${token}` };
const folder = scratchFolder('release');
const secrets = {
  mongodb: { uri: `mongodb://${servers.mongodb}/${name}?directConnection=true` },
  meterhead: { METERHEAD_ADMIN_TOKEN: token, METERHEAD_ROOT_KEY: randomBytes(32).toString('hex') },
};
const VALUES = [
  `kafka.brokers=${servers.kafka},kafka.replicationFactor=1,kafka.topicPrefix=${name}.`,
  'mongodb.uriSecret.name=mongodb,ingress.enabled=true,ingress.host=meterhead.example.com',
  'keda.enabled=true,defaults.autoscaling.enabled=true',
];

beforeAll(async () => {
  const { stdout } = await runCommand(['service-keys']);
  for (const [, key, value] of stdout.matchAll(/^(\w+)=(.*)$/gm)) secrets.meterhead[key] = value;
  await helm('version');
}, 900_000);
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(['distributed', 'embedded'])('a release in %s mode', (mode) => {
  let chart, pods, admin;

  /** Where a port of a Service leads, by way of its selector and the pod's named port. */
  function addressOf(serviceName, port) {
    const { spec } = chart.ofKind('Service').find(({ metadata }) => metadata.name === serviceName);
    const { targetPort } = spec.ports.find((one) => one.name === port || one.port === port);
    const pod = pods.find(({ labels }) =>
      Object.entries(spec.selector).every(([label, value]) => labels[label] === value),
    );
    return pod.addressOf(targetPort);
  }

  function environmentOf({ env }, ports = new Map()) {
    const local = ({ name: variable, value, valueFrom }) => {
      if (valueFrom) return secrets[valueFrom.secretKeyRef.name][valueFrom.secretKeyRef.key];
      if (variable.endsWith('_PORT')) return String(ports.get(Number(value)));
      if (value === '0.0.0.0') return LOOPBACK;
      if (value === '/data') return folder;
      return value.replace(/http:\/\/([\w-]+):(\d+)/g, (_, host, port) => addressOf(host, +port));
    };
    return Object.fromEntries(env.map((entry) => [entry.name, local(entry)]));
  }

  async function runToEnd(manifest) {
    const [container] = podOf(manifest).containers;
    return runCommand(container.args, { env: environmentOf(container) });
  }

  async function podFor(workload) {
    const [container] = podOf(workload).containers;
    const ports = new Map();
    for (const { containerPort } of container.ports) ports.set(containerPort, await freePort());
    const named = (port) => container.ports.find((one) => one.name === port).containerPort;
    return {
      labels: workload.spec.template.metadata.labels,
      container,
      ports,
      addressOf: (port) => `http://${LOOPBACK}:${ports.get(named(port))}`,
    };
  }

  beforeAll(async () => {
    chart = await render(...[...VALUES, `mode=${mode}`].flatMap((values) => ['--set', values]));
    pods = await Promise.all(chart.ofKind('Deployment', 'StatefulSet').map(podFor));
    admin = new kafkajs.Kafka({ brokers: [servers.kafka], logLevel: 0 }).admin();
    await admin.connect();
    for (const hook of chart.ofKind('Job')) {
      expect(await runToEnd(hook)).toMatchObject({ status: 0 });
      await waitFor(async () => (await admin.listTopics()).includes(`${name}.meterhead.readings`));
    }
    for (const pod of pods) {
      const env = environmentOf(pod.container, pod.ports);
      pod.command = startCommand(pod.container.args, { env });
    }
    await Promise.all(pods.map(({ command }) => command.ready));
  });
  afterAll(async () => {
    await Promise.all(pods.map(({ command }) => command?.stop('SIGKILL')));
    await admin.disconnect();
  });

  test('its probes and metrics answer, on the ports that it declares', async () => {
    expect(pods).toHaveLength(mode === 'embedded' ? 1 : 6);
    for (const { container, command, ports, addressOf: at } of pods) {
      for (const probe of ['startupProbe', 'livenessProbe', 'readinessProbe']) {
        const { port, path } = container[probe].httpGet;
        expect((await fetch(at(port) + path)).status).toBe(200);
      }
      expect(await (await fetch(`${at('metrics')}/metrics`)).text()).toMatch(
        /^meterhead_ready\S* 1$/m,
      );
      const bound = Object.entries(await command.ready).filter(([key]) => key.endsWith('Port'));
      const declared = [...ports].filter(([port]) => port !== 9464).map(([, local]) => local);
      expect(bound.map(([, port]) => port).sort()).toEqual(declared.sort());
    }
    for (const { metadata, spec } of chart.ofKind('Service')) {
      for (const { port } of spec.ports) expect(addressOf(metadata.name, port)).toMatch(/:\d+$/);
    }
  });

  test('the Ingress sends every route to a service that answers it', async () => {
    const rules = chart.ofKind('Ingress')[0].spec.rules[0].http.paths;
    const ruleFor = (route) =>
      rules
        .filter(({ path }) => path === '/' || `${route}/`.startsWith(`${path}/`))
        .sort((one, other) => other.path.length - one.path.length)[0];
    const used = new Set();
    const astray = [];
    for (const pod of pods) {
      const document = await fetch(`${pod.addressOf('http')}/v1/openapi.json`, { headers });
      for (const [route, methods] of Object.entries((await document.json()).paths)) {
        const rule = ruleFor(route);
        const { name: service, port } = rule.backend.service;
        const url = addressOf(service, port.name) + route.replace(/\{\w+\}/g, 'none');
        // Without a token, a service that has the route says 401, and any other 404.
        const { status } = await fetch(url, { method: Object.keys(methods)[0].toUpperCase() });
        if (status !== 401) astray.push(route);
        used.add(rule);
      }
    }
    expect(astray).toEqual([]);
    expect(rules.filter((rule) => !used.has(rule))).toEqual([]);
  });

  test('a meter is imported, which takes a call from fleet to key-management', async () => {
    const fleet = addressOf(`meterhead-${mode === 'embedded' ? mode : 'fleet'}`, 'http');
    const response = await fetch(`${fleet}/v1/meters/import`, {
      method: 'POST',
      headers: { ...headers, 'content-type': 'text/csv' },
      body: `id,profile,time_zone,link,system_title,ek\nA,generic,UTC,push:,${'AB'.repeat(8)},${'CD'.repeat(16)}\n`,
    });
    expect([response.status, await response.json()]).toEqual([200, expect.anything()]);
  });

  test('KEDA watches consumer groups that exist, on the topics that they read', async () => {
    const scalers = chart.ofKind('ScaledObject');
    expect(scalers).toHaveLength(mode === 'embedded' ? 0 : 6);
    const triggers = scalers.flatMap(({ spec }) => spec.triggers);
    for (const { metadata } of triggers.filter(({ type }) => type === 'kafka')) {
      await waitFor(async () => {
        const [{ members }] = (await admin.describeGroups([metadata.consumerGroup])).groups;
        return members.some(({ memberMetadata }) => memberMetadata.includes(metadata.topic));
      });
    }
  });

  test('`helm test` passes, and fails once SIGTERM has ended every service cleanly', async () => {
    const test = chart.ofKind('Pod').find((pod) => componentOf(pod) === 'test');
    expect(await runToEnd(test)).toMatchObject({ status: 0 });
    expect(await Promise.all(pods.map(({ command }) => command.stop()))).toEqual(pods.map(() => 0));
    expect(await runToEnd(test)).toMatchObject({ status: 1 });
  });
});
