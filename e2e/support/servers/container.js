import { LOOPBACK, run } from './process.js';

/** METERHEAD_TEST_ENGINE is `docker` or `local`; without it, Docker is used if it answers. */
export async function usesDocker() {
  const chosen = process.env.METERHEAD_TEST_ENGINE;
  if (chosen) return chosen === 'docker';
  return run('docker', ['info'], { timeout: 10_000 }).then(
    () => true,
    () => false,
  );
}

/** The same handle as `serverProcess`. The host's port is fixed, so it survives a restart. */
export async function serverContainer({
  image,
  ports,
  environment = {},
  command = [],
  files = [],
}) {
  const { GenericContainer } = await import('testcontainers');
  const container = await new GenericContainer(image)
    .withExposedPorts(...ports)
    .withCopyFilesToContainer(files.map((file) => ({ source: file, target: file, mode: 0o644 })))
    .withEnvironment(environment)
    .withCommand(command)
    .withAutoRemove(false)
    .start();
  return {
    address: `${LOOPBACK}:${ports[0].host}`,
    halt: () => run('docker', ['kill', container.getId()]),
    resume: () => container.restart(),
    stop: () => container.stop({ remove: true }),
  };
}
