// Writes docs/configuration.md from the built code's settings. With --check, only compares.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { coreSettings, kafkaSettings, oidcSettings, peerSettings } from '@meterhead/platform';
import { format } from 'prettier';
import { z } from 'zod';
import { loadServices } from '../apps/cli/dist/services.js';

const target = fileURLToPath(new URL('../docs/configuration.md', import.meta.url));

const introduction = `# Configuration

Settings are environment variables, and the flags of \`meterhead up\` override them. An empty variable
counts as not set. A bad value stops start-up with exit status 2 and the setting's name.
\`npm run docs:settings\` generates this page from the code.`;

function row([name, schema]) {
  if (!schema.description) throw new Error(`${name} needs a description.`);
  const { data } = schema.safeParse(undefined);
  const fallback =
    data === undefined || data === '' || typeof data === 'object' ? '' : `\`${data}\``;
  return `| \`${name}\` | ${fallback} | ${schema.description.replaceAll('|', '\\|')} |`;
}

// The command reads these itself.
const commandSettings = {
  METERHEAD_URL: z
    .string()
    .default('http://127.0.0.1:8080')
    .describe('The head-end that commands talk to.'),
  METERHEAD_TOKEN: z.string().describe('The API token that commands use.'),
  METERHEAD_PROFILES: z
    .string()
    .describe('Files or folders of your own profiles in YAML. Give every service the same.'),
};

const sections = [
  ['The command line', commandSettings],
  ['Every process', coreSettings],
  ['OIDC', oidcSettings],
  ['Kafka', kafkaSettings],
  ['Calls between processes', peerSettings],
  ...(await loadServices()).map(({ name, settings }) => [name, settings]),
]
  .filter(([, settings]) => Object.keys(settings).length > 0)
  .map(([title, settings]) =>
    [
      `## ${title}\n`,
      '| Setting | Default | Meaning |',
      '|-|-|-|',
      ...Object.entries(settings).map(row),
    ].join('\n'),
  );
const page = await format([introduction, ...sections].join('\n\n'), {
  filepath: target,
  printWidth: 100,
});

if (!process.argv.includes('--check')) {
  writeFileSync(target, page);
} else if (readFileSync(target, 'utf8') !== page) {
  console.error('docs/configuration.md differs from the settings. Run `npm run docs:settings`.');
  process.exit(1);
}
