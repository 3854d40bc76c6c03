import {
  AUTHENTICATIONS,
  data,
  encodeWrapper,
  fromHex,
  leavesOf,
  SECURITY_POLICIES,
  toHex,
  unprotect,
} from '@meterhead/dlms';
import { generic, startFleet } from '@meterhead/simulator';
import { nodeCrypto as crypto } from '@meterhead/transport';
import { dataObject } from '../../libs/simulator/src/objects/registers.js';
import { startGuruxClient } from './peer.js';

const NAME = { classId: 1, obis: '0-0:42.0.0.255', attribute: 2 };
const ENERGY = { classId: 3, obis: '1-0:1.8.0.255', attribute: 2 };
const PROFILE = { classId: 7, obis: '1-0:99.1.0.255', attribute: 2 };
const SCRATCH = { classId: 1, obis: '0-0:128.0.0.255', attribute: 2 };
const CLIENT_TITLE = '4755525558000001';
const FIRST_HDLC_METER = (1 << 7) | 17;
const NOW = Date.parse('2026-01-15T12:00:00Z');
const ciphered = { authentication: 'hls-gmac', policy: 'authenticated-encrypted', suite: 0 };

const hexOf = (text) => toHex(new TextEncoder().encode(text));

/** The generic meter, with one more object that takes a value of any size. */
const family = {
  ...generic,
  build(meter) {
    let value = data.null;
    const scratch = dataObject(SCRATCH.obis, {
      get: () => value,
      set: (next) => void (value = next),
    });
    return { 1: [...generic.build(meter)[1], scratch] };
  },
};

let peer;
let fleet;
beforeAll(() => void (peer = startGuruxClient()), 180_000);
afterAll(() => peer.stop());
afterEach(() => fleet?.close());

async function startMeter(framing, options) {
  fleet = await startFleet({
    profile: family,
    framing,
    days: 1,
    clock: { now: () => NOW },
    ...options,
  });
  const [meter] = fleet.meters;
  const row = () => [...fleet.inventory()][0];
  const run = (settings) => {
    const { ek, ak, password, hls_secret, signing_key, public_key } = row();
    return peer.run({
      framing,
      port: fleet.ports[0],
      client: 1,
      server: framing === 'hdlc' ? FIRST_HDLC_METER : 1,
      mechanism: AUTHENTICATIONS.indexOf(options.authentication),
      suite: options.suite,
      securityBits: SECURITY_POLICIES.indexOf(options.policy) << 4,
      secret: password ? hexOf(password) : hls_secret,
      signingKey: signing_key,
      meterPublicKey: public_key,
      ...settings,
      ciphering: {
        systemTitle: CLIENT_TITLE,
        blockCipherKey: ek,
        authenticationKey: ak,
        ...settings.ciphering,
      },
    });
  };
  const energy = () => Number(meter.registersAt().find(({ obis }) => obis === ENERGY.obis).value);
  return { meter, row, run, energy };
}

// The peer cannot sign on P-384, wrap 256-bit keys, agree on keys or acknowledge general blocks.
describe.each(['wrapper', 'hdlc'])("Gurux's client and our simulator, over %s", (framing) => {
  const unciphered = AUTHENTICATIONS.map((name) => [name, name === 'hls-ecdsa' ? 1 : 0, 'none']);
  const suites = AUTHENTICATIONS.flatMap((name) =>
    (name === 'hls-ecdsa' ? [1] : [0, 1, 2]).map((suite) => [name, suite, ciphered.policy]),
  );
  const policies = ['authenticated', 'encrypted'].map((policy) => ['hls-gmac', 0, policy]);

  test.each([...unciphered, ...suites, ...policies])(
    '%s, suite %i, %s',
    async (authentication, suite, policy) => {
      const { meter, run, energy } = await startMeter(framing, { authentication, suite, policy });
      expect(
        await run({
          steps: [
            ['get', NAME],
            ['get', ENERGY],
          ],
        }),
      ).toEqual([hexOf(meter.id), energy()]);
    },
  );

  test.each([
    ['service blocks', {}],
    ['general-glo-ciphering', { conformance: ['GENERAL_PROTECTION'] }],
    ['a dedicated key', { ciphering: { dedicatedKey: 'D1'.repeat(16) } }],
    [
      'general-ded-ciphering',
      { conformance: ['GENERAL_PROTECTION'], ciphering: { dedicatedKey: 'D1'.repeat(16) } },
    ],
  ])('reads a load profile with %s', async (_, settings) => {
    const { meter, run } = await startMeter(framing, ciphered);
    const [rows] = await run({ ...settings, maxPduSize: 256, steps: [['get', PROFILE]] });
    const imported = meter.ledger('interval').filter(({ obis }) => obis === ENERGY.obis);
    expect(imported.length).toBeGreaterThan(90);
    expect(rows.map((row) => String(row[2]))).toEqual(imported.map(({ value }) => value));
  });

  test('reads lists, the object list and rows by entry', async () => {
    const { meter, run, energy } = await startMeter(framing, ciphered);
    const steps = [['get_list', [NAME, ENERGY]], ['list_objects'], ['read_entries', PROFILE, 2, 3]];
    const [values, objects, rows] = await run({ steps });
    expect(values).toEqual([hexOf(meter.id), energy()]);
    expect(objects).toEqual(expect.arrayContaining(['1.0.1.8.0.255', '1.0.99.1.0.255']));
    expect(rows).toHaveLength(3);
  });

  test('reads through ACCESS', async () => {
    const { meter, run, energy } = await startMeter(framing, { ...ciphered, policy: 'none' });
    const results = await run({ conformance: ['ACCESS'], steps: [['access', [NAME, ENERGY]]] });
    expect(results).toEqual([[hexOf(meter.id), energy()]]);
  });

  test.each([
    [20, ciphered.policy],
    [3000, 'none'],
  ])('writes %i bytes, %s', async (size, policy) => {
    const { run } = await startMeter(framing, { ...ciphered, policy });
    const value = toHex(Uint8Array.from({ length: size }, (_, index) => index * 7));
    const [, readBack] = await run({
      steps: [
        ['set_bytes', SCRATCH, value],
        ['get', SCRATCH],
      ],
    });
    expect(readBack).toBe(value);
  });

  test('is refused with a wrong key', async () => {
    const { run } = await startMeter(framing, ciphered);
    const session = run({ ciphering: { authenticationKey: '00'.repeat(16) }, steps: [] });
    await expect(session).rejects.toThrow(/Service\s?Error|rejected/i);
  });

  test.each([0, 1])('transfers keys under suite %i, and reads with them', async (suite) => {
    const { meter, row, run } = await startMeter(framing, { ...ciphered, suite });
    const keys = { ek: 'E1'.repeat(16), ak: 'A1'.repeat(16) };
    await run({ steps: [['transfer_keys', row().kek, keys]], release: false });
    expect(row()).toMatchObject(keys);
    expect(await run({ steps: [['get', NAME]] })).toEqual([hexOf(meter.id)]);
  });
});

test.each([0, 1, 2])("Gurux deciphers our simulator's push under suite %i", async (suite) => {
  const { meter, row, run, energy } = await startMeter('wrapper', { ...ciphered, suite });
  const [apdu] = meter.buildPush();
  const [body] = await run({ push: toHex(encodeWrapper(1, 1, apdu)) });
  const ours = unprotect(apdu, { crypto, ek: fromHex(row().ek), ak: fromHex(row().ak) });
  expect(body.flat(Infinity)).toEqual(leavesOf(ours.apdu.body));
  expect(body.flat(Infinity)).toContain(energy());
});
