import { defineCall } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import { Controller, Module } from '@nestjs/common';
import {
  ConflictError,
  defineService,
  generateServiceKey,
  NotFoundError,
  Settings,
  startHeadEnd,
} from '../index.js';
import { embeddedSettings } from '../testing/backends.js';
import { Calls, Serves } from './calls.js';
import { Peers } from './peers.js';

const echo = defineCall({ service: 'key-management', name: 'echo', callers: ['connectivity'] });
const errors = [
  new InputError('bad', 'Bad.'),
  new NotFoundError('gone', 'Gone.'),
  new ConflictError(),
];

@Controller()
class Echo {
  @Serves(echo)
  async echo(input) {
    if (typeof input === 'number') throw errors[input];
    return input;
  }
}

@Module({ controllers: [Echo] })
class EchoModule {}

const keys = { connectivity: generateServiceKey(), fleet: generateServiceKey() };
const publicKeys = (pairs) =>
  Object.entries(pairs)
    .map(([name, key]) => `${name}=${key.publicKey}`)
    .join();
const settings = embeddedSettings();
let callee;

function peersOf(caller, key = keys[caller]) {
  const own = {
    METERHEAD_SERVICE_URLS: `key-management=${callee.url}`,
    METERHEAD_SERVICE_KEYS: `${caller}=${key.privateKey}`,
    METERHEAD_SERVICE_PUBLIC_KEYS: publicKeys({ [caller]: key }),
  };
  return new Peers(new Settings(own, {}), [caller]);
}
const invoke = (input) => new Calls(['connectivity'], peersOf('connectivity')).invoke(echo, input);

beforeAll(async () => {
  callee = await startHeadEnd([defineService({ name: 'key-management', module: EchoModule })], {
    ...settings,
    METERHEAD_HTTP_PORT: 0,
    METERHEAD_SERVICE_PUBLIC_KEYS: publicKeys(keys),
  });
});
afterAll(() => callee.stop());

test('a large batch with bytes crosses between processes unchanged', async () => {
  const input = Array.from({ length: 2000 }, (_, id) => ({
    id,
    key: Uint8Array.of(id),
    text: 'x'.repeat(5000),
  }));
  expect(await invoke(input)).toEqual(input);
  expect(await invoke(undefined)).toBeUndefined();
});

test.each([0, 1, 2])('error %i keeps its class, code and retryable flag', async (index) => {
  const { constructor, code, message, retryable } = errors[index];
  const thrown = await invoke(index).catch((error) => error);
  expect(thrown).toBeInstanceOf(constructor);
  expect(thrown).toMatchObject({ code, message, retryable });
});

test('the callee refuses a service that is not listed, and one that only claims to be', async () => {
  await expect(peersOf('fleet').call('fleet', echo, '')).rejects.toMatchObject({
    code: 'forbidden',
  });
  const posing = peersOf('connectivity', keys.fleet).call('connectivity', echo, '');
  await expect(posing).rejects.toMatchObject({ code: 'unknown-caller' });
});

test('neither an API token nor a token meant for another callee opens a call', async () => {
  const forFleet = await peersOf('connectivity').credentials.sign('connectivity', 'fleet');
  for (const token of [callee.token, forFleet, '']) {
    const headers = { authorization: `Bearer ${token}` };
    const response = await fetch(`${callee.url}/internal/key-management/echo`, {
      method: 'POST',
      headers,
    });
    expect(response.status).toBe(403);
  }
});

test('an unreachable service is a retryable error', async () => {
  await callee.stop();
  await expect(invoke('')).rejects.toMatchObject({ code: 'service-unavailable', retryable: true });
});
