import { InputError, MeterheadError } from '@meterhead/dlms';
import type { Check, Finding } from '@meterhead/platform';
import { Api } from '../api.js';
import type { Register } from '../command.js';
import { printable } from '../output.js';
import { loadServices } from '../services.js';

interface Options {
  readonly data?: string;
  readonly running?: true;
  readonly remote?: true;
}

const apiCheck: Check = {
  name: 'API',
  async run() {
    const { name, role } = await Api.fromEnvironment().get<{ name: string; role: string }>(
      '/v1/me',
    );
    return `accepts METERHEAD_TOKEN as ${name} (${role})`;
  },
};

function describe({ check, ok, detail, advice }: Finding): string {
  const lines = `${check}: ${detail}`.split('\n').concat(advice ?? []);
  return `${ok ? 'ok    ' : 'FAIL  '}${lines.map(printable).join('\n      ')}`;
}

export const doctor: Register = (program, out) => {
  program
    .command('doctor')
    .description('check the configuration and each connection, and say what to fix')
    .argument('[service...]', 'those that you would give `up`')
    .option('--data <dir>', 'the data folder in embedded mode (default: meterhead-data)')
    .option('--running', 'they are running here, so their ports are taken')
    .option('--remote', 'check only METERHEAD_SERVICE_URLS, and METERHEAD_URL with its token')
    .action(async (names: string[], { data, running, remote }: Options) => {
      const { examine, findingOf, peerChecks, Settings } = await import('@meterhead/platform');
      const settings = new Settings({ METERHEAD_DATA: data });
      const findings = remote
        ? await Promise.all(peerChecks(settings).map(findingOf))
        : await examine({
            services: await loadServices(names),
            allServices: await loadServices(),
            settings,
            running: running === true,
          });
      const { METERHEAD_URL: url, METERHEAD_TOKEN: token } = process.env;
      if (url || token) findings.push(await findingOf(apiCheck));
      if (findings.length === 0) {
        throw new InputError('nothing-to-check', 'Set METERHEAD_URL or METERHEAD_SERVICE_URLS.');
      }

      for (const finding of findings) out.result(finding, describe(finding));
      const failed = findings.filter(({ ok }) => !ok).map(({ check }) => check);
      if (failed.length > 0)
        throw new MeterheadError('checks-failed', `Fix: ${failed.join(', ')}.`);
    });
};
