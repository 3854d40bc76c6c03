import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { allTopics } from '@meterhead/contracts';
import { incompatibilities } from './avro.js';
import { schemaVersions } from './schema-files.js';

const root = new URL('../../../../', import.meta.url);

test('the TypeScript types are those that the schemas give', () => {
  expect(() =>
    execFileSync(process.execPath, ['scripts/schemas.js', '--check'], { cwd: root }),
  ).not.toThrow();
});

test('every folder of schemas is a topic', () => {
  expect(allTopics.map(({ schema }) => schema).sort()).toEqual(
    readdirSync(new URL('schemas', root)).sort(),
  );
});

test.each(allTopics)('each version of $name is compatible with those before it', (topic) => {
  const versions = schemaVersions(topic);
  expect(
    versions.flatMap((text, index) => incompatibilities(text, versions.slice(0, index))),
  ).toEqual([]);
});

test.each([
  [
    'a new field with a default',
    [
      { name: 'a', type: 'int' },
      { name: 'b', type: 'int', default: 0 },
    ],
    0,
  ],
  [
    'a new field without one',
    [
      { name: 'a', type: 'int' },
      { name: 'b', type: 'int' },
    ],
    1,
  ],
  ['a required field removed', [], 1],
  ['a widened type', [{ name: 'a', type: 'long' }], 1],
  ['a changed type', [{ name: 'a', type: 'string' }], 2],
])('%s is judged in both directions', (_, fields, problems) => {
  const record = (list) => JSON.stringify({ type: 'record', name: 'R', fields: list });
  expect(incompatibilities(record(fields), [record([{ name: 'a', type: 'int' }])])).toHaveLength(
    problems,
  );
});
