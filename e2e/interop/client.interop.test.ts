import {
  associate,
  AUTHENTICATIONS,
  data,
  fromHex,
  keyTransferParameter,
  openLink,
  SECURITY_POLICIES,
  toHex,
} from '@meterhead/dlms';
import { nodeCrypto as crypto, openChannel, parseLink } from '@meterhead/transport';
import { startJdlmsServer } from './peer.js';

const value = (id) => ({ classId: 1, obis: `0-0:128.0.${id}.255`, attribute: 2 });
const [COUNT, VOLTAGE, SCRATCH, MISSING] = [1, 2, 3, 4].map(value);
const ECHO = { classId: 1, obis: SCRATCH.obis, method: 1 };
const KEY_TRANSFER = { classId: 64, obis: '0-0:43.0.0.255', method: 2 };

const secret = new TextEncoder().encode('12345678');
const [ek, ak, kek, otherKey] = ['E1', 'A1', 'C1', '99'].map((byte) => fromHex(byte.repeat(16)));
const bytes = (length) => data.octetString(Uint8Array.from({ length }, (_, index) => index * 7));

let peer;
const channels = [];
beforeAll(() => void (peer = startJdlmsServer()), 180_000);
afterAll(() => peer.stop());
afterEach(() => Promise.all(channels.splice(0).map((channel) => channel.close())));

/** Starts a meter, and gives a function that associates with it. */
async function startMeter(authentication, policy) {
  const ids = [AUTHENTICATIONS.indexOf(authentication), SECURITY_POLICIES.indexOf(policy)];
  const port = await peer.ask([...ids, ...[secret, ek, ak, kek].map(toHex)].join(' '));
  let counter = 1;
  return async (changes = {}, keys = {}) => {
    const channel = await openChannel(parseLink(`tcp://127.0.0.1:${port}`));
    channels.push(channel);
    const link = await openLink(channel, { framing: 'wrapper', client: 48, server: 1 });
    const security = { suite: 0, policy, ek, ak, counter: { next: () => counter++ }, ...keys };
    const clientTitle = fromHex('4D48440000000001');
    return associate(link, { crypto, authentication, secret, clientTitle, security, ...changes });
  };
}

// Only over the wrapper: its HDLC server answers an I frame without acknowledging it.
describe("our client and jDLMS's server", () => {
  describe.each([
    ['none', 'none'],
    ['lls', 'none'],
    ['hls-gmac', 'authenticated-encrypted'],
  ])('%s, %s', (authentication, policy) => {
    const open = async (changes) => (await startMeter(authentication, policy))(changes);

    test('gets, sets and acts', async () => {
      const meter = await open();
      expect(await meter.get(COUNT)).toEqual(data.doubleLongUnsigned(4_000_000_000));
      expect(await meter.get(VOLTAGE)).toEqual(data.long(-230));
      await meter.set(SCRATCH, bytes(20));
      expect(await meter.get(SCRATCH)).toEqual(bytes(20));
      expect(await meter.action(ECHO, bytes(9))).toEqual(bytes(9));
      await expect(meter.get(MISSING)).rejects.toMatchObject({ code: 'object-undefined' });
      await meter.release();
    });

    test('uses lists', async () => {
      const meter = await open();
      const writes = [
        { attribute: VOLTAGE, value: data.long(5) },
        { attribute: SCRATCH, value: bytes(3) },
      ];
      expect(await meter.setMany(writes)).toMatchObject([{ ok: true }, { ok: true }]);
      const results = await meter.getMany([VOLTAGE, SCRATCH]);
      expect(results.map((result) => result.data)).toEqual([data.long(5), bytes(3)]);
    });

    test('reads a long value in blocks', async () => {
      const meter = await open({ maxPduSize: 256 });
      expect(await meter.get(SCRATCH)).toEqual(data.octetString(new Uint8Array(3000)));
    });
  });

  test('a wrong password fails authentication', async () => {
    const open = await startMeter('lls', 'none');
    await expect(open({ secret: otherKey })).rejects.toMatchObject({
      code: 'authentication-failed',
    });
  });

  test('transfers a key, and reads with it', async () => {
    const open = await startMeter('hls-gmac', 'authenticated-encrypted');
    await (await open()).action(KEY_TRANSFER, keyTransferParameter(crypto, kek, { ek: otherKey }));
    expect(await (await open({}, { ek: otherKey })).get(VOLTAGE)).toEqual(data.long(-230));
  });
});
