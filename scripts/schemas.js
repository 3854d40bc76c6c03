// Writes the TypeScript types of the newest schema of each topic. With --check, only compares.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';

const schemas = new URL('../schemas/', import.meta.url);
const target = fileURLToPath(new URL('../libs/contracts/src/messages.ts', import.meta.url));

const primitives = {
  null: 'null',
  boolean: 'boolean',
  int: 'number',
  long: 'number',
  float: 'number',
  double: 'number',
  string: 'string',
  bytes: 'Uint8Array',
};
const declarations = new Map();

function declare(name, source) {
  if (declarations.has(name) && declarations.get(name) !== source) {
    throw new Error(`Two schemas define ${name} differently.`);
  }
  declarations.set(name, source);
  return name;
}

function comment({ name, doc }) {
  if (!doc) throw new Error(`${name} needs a "doc".`);
  return `/** ${doc} */\n`;
}

function typeOf(schema) {
  if (typeof schema === 'string') return primitives[schema] ?? schema;
  if (Array.isArray(schema)) return `(${schema.map(typeOf).reverse().join(' | ')})`;
  const { name } = schema;
  switch (schema.type) {
    case 'array':
      return `readonly (${typeOf(schema.items)})[]`;
    case 'map':
      return `Readonly<Record<string, ${typeOf(schema.values)}>>`;
    case 'enum':
      return declare(name, `export type ${name} = '${schema.symbols.join("' | '")}';`);
    case 'record': {
      const fields = schema.fields.map(
        (field) => `${comment(field)}readonly ${field.name}: ${typeOf(field.type)};`,
      );
      return declare(name, `${comment(schema)}export interface ${name} {\n${fields.join('\n')}\n}`);
    }
    default:
      return typeOf(schema.type);
  }
}

function newestSchema(topic) {
  const versions = readdirSync(new URL(topic, schemas)).map((file) => parseInt(file.slice(1)));
  return JSON.parse(readFileSync(new URL(`${topic}/v${Math.max(...versions)}.avsc`, schemas)));
}

const rows = readdirSync(schemas)
  .sort()
  .map((topic) => `'${topic}': ${typeOf(newestSchema(topic))};`);
const source = await format(
  [
    '// Generated from schemas/ by `npm run schemas`. Edit the Avro files, not this one.',
    ...declarations.values(),
    `/** The message of each folder in schemas/. */\nexport interface Messages {\n${rows.join('\n')}}`,
  ].join('\n\n'),
  { ...(await resolveConfig(target)), filepath: target },
);

if (!process.argv.includes('--check')) {
  writeFileSync(target, source);
} else if (readFileSync(target, 'utf8') !== source) {
  console.error('The message types differ from schemas/. Run `npm run schemas`.');
  process.exit(1);
}
