// Writes the console's view of the API from the OpenAPI document. With --check, only compares.
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { passes, roles, startHeadEnd } from '@meterhead/platform';
import openapiTS, { astToString } from 'openapi-typescript';
import { scratchSettings } from '../apps/cli/dist/demo/scratch.js';
import { loadServices } from '../apps/cli/dist/services.js';

const FOLDER = new URL('../apps/console/src/api/generated/', import.meta.url);
const HEADER = '// Generated from the OpenAPI document by `npm run console:api`.\n';

async function openApiDocument() {
  const folder = await mkdtemp(join(tmpdir(), 'meterhead-api-'));
  const headEnd = await startHeadEnd(await loadServices(), scratchSettings(folder));
  try {
    const headers = { authorization: `Bearer ${headEnd.token}` };
    return await (await fetch(`${headEnd.url}/v1/openapi.json`, { headers })).json();
  } finally {
    await headEnd.stop();
    await rm(folder, { recursive: true });
  }
}

const document = await openApiDocument();
const access = [];
for (const [path, methods] of Object.entries(document.paths)) {
  for (const [method, operation] of Object.entries(methods)) {
    const allowed = roles.filter((role) => passes(role, operation['x-roles']));
    access.push(`  "${method.toUpperCase()} ${path}": ${JSON.stringify(allowed)},\n`);
    // Every failure has one shape, which the client turns into an ApiError.
    delete operation.responses.default;
  }
}

const files = {
  'schema.d.ts': astToString(await openapiTS(document, { defaultNonNullable: false })),
  'access.ts': `export const rolesOfRoute = {\n${access.sort().join('')}};\n`,
};

for (const [name, text] of Object.entries(files)) {
  const file = new URL(name, FOLDER);
  if (!process.argv.includes('--check')) await writeFile(file, HEADER + text);
  else if ((await readFile(file, 'utf8')) !== HEADER + text) {
    console.error(`The console's ${name} differs from the API. Run \`npm run console:api\`.`);
    process.exitCode = 1;
  }
}
