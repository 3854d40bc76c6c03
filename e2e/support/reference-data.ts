import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = resolve(root, process.env.METERHEAD_TEST_DATA ?? '../shared');
const present = existsSync(join(folder, 'captures'));

/**
 * A `describe` for tests that need third-party captures, transcripts, vectors or schemas, which
 * the repository does not hold. Without them it skips and says so; under CI it fails.
 */
export function describeWithReferenceData(name, body) {
  if (present) return describe(name, body);
  const missing = `no reference data in ${folder}; set METERHEAD_TEST_DATA`;
  if (process.env.CI === 'true') {
    return test(name, () => Promise.reject(new Error(missing)));
  }
  process.stderr.write(`Skipping "${name}": ${missing}\n`);
  return test.skip(name, body);
}

export const referencePath = (path) => join(folder, path);

export const referenceJson = (path) => JSON.parse(readFileSync(referencePath(path), 'utf8'));

/** Every JSON file of a folder, such as `captures` or `transcripts`. */
export const referenceSet = (name) =>
  readdirSync(referencePath(name))
    .filter((file) => file.endsWith('.json'))
    .map((file) => referenceJson(join(name, file)));
