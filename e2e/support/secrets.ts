import { randomUUID } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { listAll } from './fleets.js';
import { distributed } from './head-end.js';

const SECRET_COLUMN = /(^|_)(ek|ak|kek|password|hls_secret|signing_key)$/;
const PREFIX_BYTES = 4;

/** The secrets in rows of an inventory. */
export function secretsOf(rows) {
  return [...rows].flatMap((row) =>
    Object.entries(row)
      .filter(([column, text]) => SECRET_COLUMN.test(column) && text)
      .map(([column, text]) => Buffer.from(text, column.endsWith('password') ? 'utf8' : 'hex')),
  );
}

/** Raw, in hex of both cases, and in both kinds of base64 at each of its three alignments. */
function spellingsOf(secret) {
  const hex = secret.toString('hex');
  const base64 = [0, 1, 2].flatMap((skip) => {
    const whole = secret.subarray(skip, secret.length - ((secret.length - skip) % 3));
    return [whole.toString('base64'), whole.toString('base64url')];
  });
  return [secret, ...[hex, hex.toUpperCase(), ...base64].map((text) => Buffer.from(text))];
}

/** The names of the places that hold any of the values. */
function placesWith(values, places) {
  const byPrefix = new Map();
  for (const spelling of values.flatMap(spellingsOf)) {
    const prefix = spelling.readInt32LE();
    byPrefix.set(prefix, [...(byPrefix.get(prefix) ?? []), spelling]);
  }
  const holdsAny = (bytes) => {
    for (let at = 0; at + PREFIX_BYTES <= bytes.length; at++) {
      const spellings = byPrefix.get(bytes.readInt32LE(at));
      if (spellings?.some((one) => one.equals(bytes.subarray(at, at + one.length)))) return true;
    }
    return false;
  };
  return Object.keys(places).filter((name) => holdsAny(places[name]));
}

function files({ dataFolder }) {
  const entries = readdirSync(dataFolder, { withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  return Object.fromEntries(
    entries.map(({ name }) => [`stored ${name}`, readFileSync(join(dataFolder, name))]),
  );
}

/** Through the servers, since their files are compressed. */
async function collections({ MONGODB_URI }) {
  const { default: mongoose } = await import('mongoose');
  const connection = await mongoose.createConnection(MONGODB_URI).asPromise();
  const places = {};
  for (const collection of await connection.db.collections()) {
    const documents = await collection.find({}, { raw: true }).toArray();
    places[`stored ${collection.collectionName}`] = Buffer.concat(documents);
  }
  await connection.close();
  return places;
}

async function topics({ KAFKA_BROKERS, METERHEAD_TOPIC_PREFIX }, waitFor) {
  const { default: kafkajs } = await import('kafkajs');
  const kafka = new kafkajs.Kafka({ brokers: [KAFKA_BROKERS], logLevel: kafkajs.logLevel.NOTHING });
  const [admin, consumer] = [
    kafka.admin(),
    kafka.consumer({ groupId: randomUUID(), maxWaitTimeInMs: 100 }),
  ];
  const names = (await admin.listTopics()).filter((name) =>
    name.startsWith(METERHEAD_TOPIC_PREFIX),
  );
  const offsets = await Promise.all(names.map((name) => admin.fetchTopicOffsets(name)));
  const total = offsets.flat().reduce((sum, { high, low }) => sum + (high - low), 0);
  const messages = [];
  await consumer.subscribe({ topics: names, fromBeginning: true });
  await consumer.run({ eachMessage: async ({ message }) => void messages.push(message) });
  await waitFor(() => messages.length >= total);
  await Promise.all([consumer.disconnect(), admin.disconnect()]);
  const parts = messages.flatMap(({ key, value, headers }) => [
    key,
    value,
    ...Object.values(headers),
  ]);
  return { topics: Buffer.concat(parts.filter(Boolean)) };
}

/** Every listing of the API, the meters of each rotation, and a trace of each, which is stored deflated. */
async function replies(headEnd) {
  const { paths } = (await headEnd.api('GET', '/v1/openapi.json')).body;
  const listings = Object.keys(paths).filter((path) => paths[path].get && !/\{|settled/.test(path));
  const rotations = await listAll(headEnd, '/v1/key-rotations');
  const members = await Promise.all(
    rotations.map(({ id }) => listAll(headEnd, `/v1/key-rotations/${id}/meters`)),
  );
  const traces = members.map(([{ jobId }]) => `/v1/job-traces/${jobId}`);
  const routes = [...listings, ...traces].map((path) => `${path}?limit=1000`);
  const bodies = await Promise.all(
    routes.map(async (route) => (await headEnd.api('GET', route)).body),
  );
  expect(JSON.stringify(bodies)).toContain('action-request');
  return {
    replies: Buffer.from(JSON.stringify([...bodies, members, await listAll(headEnd, '/v1/keys')])),
  };
}

export async function expectNoSecrets(headEnd, secrets) {
  const [{ env }] = headEnd.replicas;
  const places = {
    ...(distributed
      ? { ...(await collections(env)), ...(await topics(env, headEnd.waitFor)) }
      : files(headEnd)),
    ...(await replies(headEnd)),
    logs: Buffer.from(headEnd.logs()),
  };
  const distinct = new Map(secrets.map((secret) => [secret.toString('hex'), secret]));
  expect(placesWith([...distinct.values()], places)).toEqual([]);

  // The same search finds what is no secret, so it does look inside.
  const [{ meterId }] = (await headEnd.api('GET', '/v1/keys')).body.items.slice(-1);
  const found = placesWith([Buffer.from(meterId)], places).map((name) => name.split(' ')[0]);
  expect(found).toEqual(
    expect.arrayContaining(['stored', 'replies', ...(distributed ? ['topics'] : [])]),
  );
}
