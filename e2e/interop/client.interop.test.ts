import {
  associate,
  AUTHENTICATIONS,
  data,
  fromHex,
  keyTransferParameter,
  leavesOf,
  localSigner,
  offerKeyAgreement,
  openLink,
  SECURITY_POLICIES,
  toHex,
  unprotect,
} from '@meterhead/dlms';
import { nodeCrypto as crypto, openChannel, parseLink } from '@meterhead/transport';
import { startGuruxServer } from './peer.js';

const value = (id) => ({ classId: 1, obis: `0-0:128.0.${id}.255`, attribute: 2 });
const [COUNT, VOLTAGE, SCRATCH, MISSING] = [1, 2, 3, 4].map(value);
const ECHO = { classId: 1, obis: SCRATCH.obis, method: 1 };
const KEY_TRANSFER = { classId: 64, obis: '0-0:43.0.0.255', method: 2 };
const KEY_AGREEMENT = { ...KEY_TRANSFER, method: 3 };
const WRAPPER_HEADER_SIZE = 8;
const BOTH = 'authenticated-encrypted';

const secret = new TextEncoder().encode('0123456789abcdef');
const [clientTitle, serverTitle] = ['4D48440000000001', '4752580000000001'].map(fromHex);
const keyOf = (byte, suite) => new Uint8Array(suite === 2 ? 32 : 16).fill(byte);
const bytes = (length) => data.octetString(Uint8Array.from({ length }, (_, index) => index * 7));

let peer;
let channel;
beforeAll(() => void (peer = startGuruxServer()), 180_000);
afterAll(() => peer.stop());
afterEach(() => channel?.close());

async function startMeter(framing, authentication = 'hls-gmac', suite = 0, policy = BOTH) {
  const [ek, ak, kek] = [0xe1, 0xa1, 0xc1].map((byte) => keyOf(byte, suite));
  const [ours, theirs] = [1, 2].map(() => crypto.generateKeyPair('P-256'));
  const signer = localSigner(crypto, ours.privateKey);
  const signing = { signingKey: theirs.privateKey, clientPublicKey: ours.publicKey };
  const secrets = { title: serverTitle, secret, ek, ak, kek, ...(suite === 1 && signing) };
  const { port, push } = await peer.start({
    framing,
    suite,
    mechanism: AUTHENTICATIONS.indexOf(authentication),
    policy: SECURITY_POLICIES.indexOf(policy),
    ...Object.fromEntries(Object.entries(secrets).map(([name, key]) => [name, toHex(key)])),
  });
  let counter = 1;
  async function open(changes = {}, securityChanges = {}) {
    await channel?.close();
    channel = await openChannel(parseLink(`tcp://127.0.0.1:${port}`));
    const link = await openLink(channel, { framing, client: 48, server: 1 });
    return associate(link, {
      ...{ crypto, authentication, secret, clientTitle, signer },
      serverPublicKey: theirs.publicKey,
      security: { suite, policy, ek, ak, counter: { next: () => counter++ }, ...securityChanges },
      ...changes,
    });
  }
  const party = { crypto, signer, peerPublicKey: theirs.publicKey, clientTitle, serverTitle };
  return { open, party, ek, ak, kek, push: fromHex(push).subarray(WRAPPER_HEADER_SIZE) };
}

// The peer fails at P-384, SET lists and SET blocks.
describe.each(['wrapper', 'hdlc'])("our client and Gurux's server, over %s", (framing) => {
  const mechanisms = AUTHENTICATIONS.filter((name) => name !== 'hls-ecdsa');
  const unciphered = mechanisms.map((name) => [name, 0, 'none']);
  const suites = mechanisms.flatMap((name) => [0, 1, 2].map((suite) => [name, suite, BOTH]));
  const policies = ['authenticated', 'encrypted'].map((policy) => ['hls-gmac', 0, policy]);

  test.each([...unciphered, ...suites, ...policies])('%s, suite %i, %s', async (...security) => {
    const meter = await (await startMeter(framing, ...security)).open();
    expect(await meter.get(COUNT)).toEqual(data.doubleLongUnsigned(4_000_000_000));
    expect(await meter.get(VOLTAGE)).toEqual(data.long(-230));
    await meter.set(SCRATCH, bytes(20));
    expect(await meter.get(SCRATCH)).toEqual(bytes(20));
    expect(await meter.action(ECHO, bytes(9))).toEqual(bytes(9));
    await expect(meter.get(MISSING)).rejects.toMatchObject({ code: 'object-undefined' });
    await meter.release();
  });

  test('gets a list', async () => {
    const meter = await (await startMeter(framing)).open();
    const results = await meter.getMany([VOLTAGE, COUNT]);
    expect(results.map((result) => result.data.value)).toEqual([-230, 4_000_000_000]);
  });

  test('it accepts our ECDSA proof, and we refuse its own, which fits no challenge', async () => {
    const { open } = await startMeter(framing, 'hls-ecdsa', 1);
    await expect(open()).rejects.toThrow("the meter's answer to our challenge is wrong");
  });

  test.each([
    ['service blocks', {}],
    ['general-glo-ciphering', { ciphering: 'general' }],
    ['a dedicated key', { dedicatedKey: keyOf(0xd1) }],
    ['general-ded-ciphering', { ciphering: 'general', dedicatedKey: keyOf(0xd1) }],
  ])('reads a long value with %s', async (_, security) => {
    const { open } = await startMeter(framing);
    const meter = await open({ maxPduSize: 256 }, security);
    expect(await meter.get(SCRATCH)).toEqual(data.octetString(new Uint8Array(3000)));
  });

  test.each(['lls', 'hls-sha1'])('a wrong secret fails %s', async (authentication) => {
    const { open } = await startMeter(framing, authentication, 0, 'none');
    const refusal = { code: 'authentication-failed' };
    await expect(open({ secret: keyOf(0x99) })).rejects.toMatchObject(refusal);
  });

  test.each([0, 1, 2])('transfers keys under suite %i, and reads with them', async (suite) => {
    const { open, kek } = await startMeter(framing, 'hls-gmac', suite);
    const keys = { ek: keyOf(0x98, suite), ak: keyOf(0x99, suite) };
    await (await open()).action(KEY_TRANSFER, keyTransferParameter(crypto, kek, keys));
    expect(await (await open({}, keys)).get(VOLTAGE)).toEqual(data.long(-230));
  });

  test('agrees on a key on P-256, and reads with it', async () => {
    const { open, party } = await startMeter(framing, 'hls-gmac', 1);
    const offer = await offerKeyAgreement(party, ['ek']);
    const keys = offer.complete(await (await open()).action(KEY_AGREEMENT, offer.parameter));
    expect(await (await open({}, keys)).get(VOLTAGE)).toEqual(data.long(-230));
  });
});

test.each([0, 1, 2])("we decipher Gurux's push under suite %i", async (suite) => {
  const { push, ek, ak } = await startMeter('wrapper', 'hls-gmac', suite);
  const { apdu, protection } = unprotect(push, { crypto, ek, ak });
  expect(protection).toMatchObject({ authenticated: true, encrypted: true });
  expect(leavesOf(apdu.body)).toEqual([4_000_000_000, -230]);
});
