import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serverContainer } from './container.js';
import { cached, freePort, LOOPBACK, run, scratchFolder, serverProcess } from './process.js';

/** kafka.pom.xml names it too. */
const VERSION = '4.1.0';
const CLUSTER_ID = 'bWV0ZXJoZWFkLXRlc3RzMQ';

const singleNode = (bind, port, controllerPort) => ({
  'node.id': '1',
  'process.roles': 'broker,controller',
  listeners: `PLAINTEXT://${bind}:${port},CONTROLLER://${LOOPBACK}:${controllerPort}`,
  'advertised.listeners': `PLAINTEXT://${LOOPBACK}:${port}`,
  'controller.listener.names': 'CONTROLLER',
  'controller.quorum.voters': `1@${LOOPBACK}:${controllerPort}`,
  'auto.create.topics.enable': 'false',
  'offsets.topic.replication.factor': '1',
  'offsets.topic.num.partitions': '1',
  'group.initial.rebalance.delay.ms': '0',
  'broker.heartbeat.interval.ms': '500',
  'broker.session.timeout.ms': '4000',
  'log.cleaner.dedupe.buffer.size': '4194304',
  'log.index.size.max.bytes': '65536',
});

/** @param more Further broker properties, given those that it would have. */
export async function startKafka({ docker = false, more = () => ({}) } = {}) {
  const [port, controllerPort] = await Promise.all([freePort(), freePort()]);
  if (docker) {
    const variables = Object.entries(singleNode('0.0.0.0', port, controllerPort)).map(([name, value]) => [
      `KAFKA_${name.toUpperCase().replaceAll('.', '_')}`,
      value,
    ]);
    const environment = Object.fromEntries(variables);
    return serverContainer({ image: `apache/kafka:${VERSION}`, port, innerPort: port, environment });
  }

  const pom = fileURLToPath(new URL('kafka.pom.xml', import.meta.url));
  const jars = await cached(`kafka-${VERSION}`, (target) =>
    run('mvn', ['-q', '-B', '-f', pom, 'dependency:copy-dependencies', `-DoutputDirectory=${target}`]),
  );
  const folder = scratchFolder('kafka');
  const file = join(folder, 'server.properties');
  const properties = { ...singleNode(LOOPBACK, port, controllerPort), 'log.dirs': join(folder, 'data') };
  const lines = Object.entries({ ...properties, ...more(properties) }).map((entry) => entry.join('='));
  writeFileSync(file, lines.join('\n'));
  // A test broker lives for minutes: a quick start matters more than peak speed.
  const java = ['-Xmx768m', '-XX:TieredStopAtLevel=1', '-XX:+UseSerialGC', '-cp', join(jars, '*')];
  await run('java', [...java, 'kafka.tools.StorageTool', 'format', '-t', CLUSTER_ID, '-c', file]);
  const args = [...java, 'kafka.Kafka', file];
  return serverProcess({ folder, port, command: 'java', args, readyText: 'Kafka Server started' });
}
