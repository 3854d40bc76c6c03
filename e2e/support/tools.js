// The tools that check the chart and the alert rules. Run as a script, it fetches them all.
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cached, run } from './servers/process.js';

const HELM_VERSION = '4.2.4';
const VALIDATOR_VERSION = '1.37.0';
/** Building Helm is most of the wait, and we need no fast or debuggable one. */
const QUICK_BUILD = ['-gcflags=all=-N -l -dwarf=false', '-ldflags=-s -w'];

/** One on the PATH, or else our own. */
async function installed(command, probe, name, path, install) {
  const found = await run(command, [probe]).catch(() => undefined);
  return found ? command : join(await cached(name, install), path);
}

export async function helm(...args) {
  const command = await installed('helm', 'version', `helm-${HELM_VERSION}`, 'helm', (GOBIN) =>
    run('go', ['install', ...QUICK_BUILD, `helm.sh/helm/v4/cmd/helm@v${HELM_VERSION}`], {
      env: { ...process.env, GOBIN, CGO_ENABLED: '0' },
    }),
  );
  return run(command, args);
}

/** Debian's package is only unpacked, because installing it would start a server. */
export async function promtool(...args) {
  const unpack = 'apt-get download prometheus && dpkg-deb --extract prometheus_*.deb .';
  const command = await installed(
    'promtool',
    '--version',
    'prometheus',
    'usr/bin/promtool',
    (cwd) => run('sh', ['-c', unpack], { cwd }),
  );
  return run(command, args);
}

export async function kubernetesValidate(...args) {
  const wanted = `kubernetes-validate==${VALIDATOR_VERSION}`;
  const PYTHONPATH = await cached(`kubernetes-validate-${VALIDATOR_VERSION}`, (target) =>
    run('python3', ['-m', 'pip', 'install', '--quiet', '--target', target, wanted]),
  );
  const env = { ...process.env, PYTHONPATH };
  return run('python3', ['-m', 'kubernetes_validate', ...args], { env });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  await Promise.all([helm('version'), promtool('--version'), kubernetesValidate('--version')]);
}
