import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { Topic } from '@meterhead/contracts';
import { MeterheadError } from '@meterhead/dlms';

/** schemas/ is at the root of a checkout, and of an installed package, where we lie deeper. */
function schemasFolder(): URL {
  for (let folder = new URL('../..', import.meta.url); folder.pathname !== '/';) {
    folder = new URL('..', folder);
    if (existsSync(new URL('schemas/jobs', folder))) return new URL('schemas/', folder);
  }
  throw new MeterheadError('broken-installation', 'The schemas folder is missing. Reinstall.');
}

/** The text of each version, from version 1, without white space. */
export function schemaVersions(topic: Topic<unknown>): string[] {
  const folder = new URL(`${topic.schema}/`, schemasFolder());
  return readdirSync(folder).map((_, index) => {
    const text = readFileSync(new URL(`v${index + 1}.avsc`, folder), 'utf8');
    return JSON.stringify(JSON.parse(text));
  });
}

export function newestSchema(topic: Topic<unknown>): string {
  return schemaVersions(topic).at(-1) ?? '';
}
