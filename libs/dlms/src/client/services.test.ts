import fc from 'fast-check';
import { AccessError, apduTypeOf, data, decodeApdu, encodeApdu, fromHex } from '../index.js';
import { attribute, benchMeter, ECHO, longValue } from '../testing/bench-meter.js';

const many = (count) => Array.from({ length: count }, (_, id) => attribute(id));
const valuesOf = (results) => results.map((result) => result.data?.value ?? result.reason);
const ciphered = { authentication: 'hls-gmac', policy: 'authenticated-encrypted' };

describe.each([
  ['plain', {}],
  ['ciphered', ciphered],
  ['general-glo', { ...ciphered, security: { ciphering: 'general' } }],
  ['dedicated key', { ...ciphered, security: { dedicatedKey: true } }],
  ['identified key', { ...ciphered, security: { ciphering: 'identified-key' } }],
  [
    'signed under a wrapped key',
    { ...ciphered, suite: 2, security: { ciphering: 'wrapped-key', signing: true } },
  ],
])('%s', (_, setup) => {
  test.each([undefined, 1, 4])(
    'long values fit the PDU size both ways, with window %s',
    async (gbtWindow) => {
      const sizes = { maxPduSize: 400, gbtWindow };
      const meter = benchMeter({ ...setup, client: sizes, server: sizes });
      const association = await meter.associate();
      const value = longValue(1100);
      await association.set(attribute(1), value);
      expect(await association.get(attribute(1))).toEqual(value);
      expect(await association.action(ECHO, value)).toEqual(value);
      expect(valuesOf(await association.getMany(many(3)))).toEqual([0, value.value, 2]);
      const longest = Math.max(...[...meter.sent, ...meter.received].map(({ length }) => length));
      expect(longest).toBeLessThanOrEqual(400);
      expect(new Set(meter.nonces).size).toBe(meter.nonces.length);
    },
  );
});

test('lists and ACCESS give a result for each item', async () => {
  const association = await benchMeter(ciphered).associate();
  const value = data.unsigned(9);
  const writes = [attribute(1), attribute(99)].map((target) => ({ attribute: target, value }));
  const call = { method: ECHO, parameter: value };
  expect((await association.setMany(writes)).map(({ ok }) => ok)).toEqual([true, false]);
  expect(valuesOf(await association.actionMany([call, call]))).toEqual([9, 9]);
  const results = await association.access([{ attribute: attribute(1) }, writes[1], call]);
  expect(valuesOf(results)).toEqual([9, 'object-undefined', 9]);
});

test('short names are read in blocks and written, after HLS', async () => {
  const meter = benchMeter({ ...ciphered, client: { referencing: 'short-name', maxPduSize: 128 } });
  const association = await meter.associate();
  const value = longValue(600);
  await association.write([{ variable: { name: 8 }, value }]);
  expect(valuesOf(await association.read([{ name: 8 }, { name: 16 }]))).toEqual([
    value.value,
    'object-undefined',
  ]);
});

test('a pre-established association sends only its requests', async () => {
  const meter = benchMeter({ policy: 'authenticated-encrypted', server: { preEstablished: true } });
  meter.settings.clientTitle = meter.options.clientTitle;
  const association = await meter.associate({
    preEstablished: true,
    serverTitle: meter.device.systemTitle,
  });
  expect((await association.get(attribute(3))).value).toBe(3);
  await association.release();
  expect(meter.sent.map(apduTypeOf)).toEqual(['glo-get-request']);
});

test('a refusal carries the reason, and only a temporary one is retryable', async () => {
  const meter = benchMeter();
  meter.device.action = () => Promise.reject(new AccessError('temporary-failure'));
  const association = await meter.associate();
  await expect(association.get(attribute(99))).rejects.toMatchObject({
    code: 'object-undefined',
    retryable: false,
  });
  await expect(association.action(ECHO)).rejects.toMatchObject({
    code: 'temporary-failure',
    retryable: true,
  });
});

test('requests keep to the agreed conformance', async () => {
  const meter = benchMeter({ server: { conformance: ['get'] } });
  const association = await meter.associate();
  expect(valuesOf(await association.getMany(many(3)))).toEqual([0, 1, 2]);
  await expect(association.get(attribute(1, 0))).rejects.toThrow(/attribute0-supported-with-get/);
  await expect(association.set(attribute(1), data.null)).rejects.toThrow(/does not offer "set"/);
  expect(meter.sent).toHaveLength(4);
});

test('calls made together are served in turn', async () => {
  const meter = benchMeter({ client: { maxPduSize: 64 } });
  meter.values.set(attribute(0).obis, longValue(300));
  const association = await meter.associate();
  expect(await Promise.all(many(2).map((one) => association.get(one)))).toEqual([
    longValue(300),
    data.longUnsigned(1),
  ]);
});

test('a reply that comes twice is not taken for the next one', async () => {
  const meter = benchMeter();
  const association = await meter.associate();
  meter.alterReplies((reply) => [reply, reply]);
  expect((await association.get(attribute(1))).value).toBe(1);
  expect((await association.get(attribute(2))).value).toBe(2);
});

test('after a lost reply the association refuses further requests', async () => {
  const meter = benchMeter();
  const association = await meter.associate();
  meter.alterReplies(() => []);
  await expect(association.get(attribute(1))).rejects.toMatchObject({ code: 'link-timeout' });
  await expect(association.get(attribute(2))).rejects.toMatchObject({ code: 'association-broken' });
});

test('general block transfer recovers any two lost blocks, and acts once', async () => {
  const recovery = fc.asyncProperty(
    fc.integer({ min: 1, max: 5 }),
    fc.nat(30),
    fc.nat(30),
    async (gbtWindow, ...lost) => {
      const sizes = { maxPduSize: 64, gbtWindow };
      const meter = benchMeter({ client: sizes, server: sizes });
      let calls = 0;
      meter.device.action = (_, parameter) => (calls++, parameter);
      const association = await meter.associate();
      let seen = 0;
      meter.tamper = (apdu) => (lost.includes(seen++) ? [] : [apdu]);
      expect(await association.action(ECHO, longValue(500))).toEqual(longValue(500));
      expect(calls).toBe(1);
    },
  );
  await fc.assert(recovery, { seed: 62056, numRuns: 400 });
});

describe('P4: with-list has a size limit, or breaks on some objects', () => {
  const listSizes = (meter) =>
    meter.sent.slice(1).map((apdu) => decodeApdu(apdu).attributes?.length ?? 1);

  test('P4: lists keep to the maximum and to the PDU size', async () => {
    const limited = benchMeter({ client: { maxReferences: 4 } });
    const small = benchMeter({ server: { maxPduSize: 40 } });
    for (const meter of [limited, small]) await (await meter.associate()).getMany(many(9));
    expect([listSizes(limited), listSizes(small)]).toEqual([
      [4, 4, 1],
      [3, 3, 3],
    ]);
  });

  test('P4: a refused list is read one by one', async () => {
    const meter = benchMeter({ server: { maxReferences: 2 } });
    expect(valuesOf(await (await meter.associate()).getMany(many(3)))).toEqual([0, 1, 2]);
    expect(listSizes(meter)).toEqual([3, 1, 1, 1]);
  });

  test('P4: a list with a result missing is not trusted', async () => {
    const meter = benchMeter();
    const association = await meter.associate();
    meter.alterReplies((bytes) => {
      const reply = decodeApdu(bytes);
      return [encodeApdu({ ...reply, results: reply.results?.slice(1) })];
    });
    expect(valuesOf(await association.getMany(many(3)))).toEqual([0, 1, 2]);
  });
});

test.each([
  ['silence', []],
  ['an exception', [fromHex('D80202')]],
  ['garbage', [fromHex('63FF00')]],
])('S6: a release answered by %s does not fail', async (_, replies) => {
  const meter = benchMeter();
  const association = await meter.associate();
  meter.alterReplies(() => replies);
  await expect(association.release()).resolves.toBeUndefined();
  expect(apduTypeOf(meter.sent.at(-1))).toBe('rlrq');
});
