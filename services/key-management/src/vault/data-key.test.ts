import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Settings } from '@meterhead/platform';
import { embeddedSettings, useBackend } from '../../../../libs/platform/src/testing/backends.js';
import { DataKey, dataKeys } from './data-key.js';
import { seal, unseal } from './sealing.js';

const backend = useBackend(embeddedSettings(), [dataKeys]);
const start = (values) => DataKey.unlock(new Settings(values, {}), backend.store);
const opens = async (values) => Buffer.from((await start(values)).value).toString('hex');
const [OLD, NEW] = [1, 2].map(() => randomBytes(32).toString('hex'));

/** The two calls of Vault's transit engine, for the one key `meterhead`. */
const transit = { versions: [randomBytes(32)], minVersion: 1, sealed: false };
const server = createServer(async (request, response) => {
  const { plaintext, ciphertext } = await json(request);
  const answer = (status, body) => response.writeHead(status).end(JSON.stringify(body));
  if (transit.sealed) return answer(503, { errors: ['Vault is sealed'] });
  if (request.headers['x-vault-token'] !== 'token')
    return answer(403, { errors: ['permission denied'] });
  if (request.url === '/v1/transit/encrypt/meterhead') {
    const sealed = seal(transit.versions.at(-1), '', Buffer.from(plaintext, 'base64'));
    return answer(200, {
      data: { ciphertext: `vault:v${transit.versions.length}:${sealed.toString('base64')}` },
    });
  }
  if (request.url !== '/v1/transit/decrypt/meterhead')
    return answer(400, { errors: ['encryption key not found'] });
  const [, version, body] = /^vault:v(\d+):(.+)$/.exec(ciphertext);
  const opened =
    version >= transit.minVersion &&
    unseal(transit.versions[version - 1], '', Buffer.from(body, 'base64'));
  if (!opened) return answer(400, { errors: ['cipher: message authentication failed'] });
  return answer(200, { data: { plaintext: opened.toString('base64') } });
});
const viaTransit = (name = 'meterhead') => ({
  METERHEAD_TRANSIT_URL: `http://127.0.0.1:${server.address().port}/v1/transit/keys/${name}`,
  METERHEAD_TRANSIT_TOKEN: 'token',
});

beforeAll(() => once(server.listen(0, '127.0.0.1'), 'listening'));
afterAll(() => server.close().closeAllConnections());
beforeEach(() => backend.store.commit([dataKeys.delete('data-key')]));

test('replicas with the old and the new root key start in any order, until the old is retired', async () => {
  const [old, rotating, fresh] = [
    { METERHEAD_ROOT_KEY: OLD },
    { METERHEAD_ROOT_KEY: NEW, METERHEAD_OLD_ROOT_KEY: OLD },
    { METERHEAD_ROOT_KEY: NEW },
  ];
  const [key, sameKey] = await Promise.all([opens(old), opens(old)]);
  await expect(start(fresh)).rejects.toThrow('METERHEAD_ROOT_KEY: wrong root key');
  const both = await Promise.all([opens(rotating), opens(rotating), opens(old)]);
  expect([sameKey, ...both, await opens(fresh)]).toEqual([key, key, key, key, key]);

  await expect((await start(old)).retireOld()).rejects.toThrow('old root key');
  await (await start(rotating)).retireOld();
  expect(await opens(fresh)).toBe(key);
  await expect(start(old)).rejects.toThrow('wrong root key');
});

test('the root key moves into a transit API, and rotates there', async () => {
  const key = await opens({ METERHEAD_ROOT_KEY: OLD });
  const running = await start({ ...viaTransit(), METERHEAD_OLD_ROOT_KEY: OLD });
  transit.versions.push(randomBytes(32));
  await running.retireOld();
  transit.minVersion = 2;

  expect(await opens(viaTransit())).toBe(key);
  await expect(start({ METERHEAD_ROOT_KEY: OLD })).rejects.toThrow('wrong root key');
});

test('a wrong transit key, a wrong token and a sealed vault are told apart', async () => {
  await start(viaTransit());
  await expect(start(viaTransit('other'))).rejects.toThrow('METERHEAD_TRANSIT_URL: wrong root key');
  await expect(start({ ...viaTransit(), METERHEAD_TRANSIT_TOKEN: 'guess' })).rejects.toThrow(
    'answered 403',
  );
  transit.sealed = true;
  await expect(start(viaTransit())).rejects.toMatchObject({
    code: 'transit-unavailable',
    retryable: true,
  });
  transit.sealed = false;
});

test('distributed mode needs a root key, and only one', async () => {
  const distributed = { KAFKA_BROKERS: '127.0.0.1:1', MONGODB_URI: 'mongodb://127.0.0.1:1/none' };
  await expect(start(distributed)).rejects.toThrow('must be set in distributed mode');
  await expect(start({ ...viaTransit(), METERHEAD_ROOT_KEY: OLD })).rejects.toThrow('together');
});
