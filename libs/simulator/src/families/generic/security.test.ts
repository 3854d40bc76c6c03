import { randomBytes } from 'node:crypto';
import * as dlms from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { CLIENT_TITLE, connect } from '../../testing/connect.js';
import { useFleets } from '../../testing/scenario.js';

const { data, fromHex, toHex } = dlms;
const start = useFleets();
const ENERGY = { classId: 3, obis: '1-0:1.8.0.255', attribute: 2 };
const COUNTER = { classId: 1, obis: '0-0:43.1.0.255', attribute: 2 };
const KEY_TRANSFER = { classId: 64, obis: '0-0:43.0.0.255', method: 2 };
const from = (next) => ({ next: () => next++ });
const counterOf = async (row) => (await (await connect(row, { client: 16 })).get(COUNTER)).value;
const wrapped = (kek, keys) => dlms.keyTransferParameter(nodeCrypto, fromHex(kek), keys);

test.each([
  ...dlms.AUTHENTICATIONS.map((authentication) => [authentication, 0]).slice(0, -1),
  ['hls-gmac', 2],
  ['hls-ecdsa', 1],
  ['hls-ecdsa', 2],
])('the inventory is enough to read a meter with %s, suite %d', async (authentication, suite) => {
  const { row, meter } = await start({ authentication, suite });
  const session = await connect(row, { authentication, suite });
  expect(String((await session.get(ENERGY)).value)).toBe(meter.registersAt()[0].value);
});

test("one meter's keys do not open another", async () => {
  const { rows } = await start({ count: 2 });
  await expect(connect({ ...rows[0], link: rows[1].link })).rejects.toThrow(dlms.MeterheadError);
});

test('S1: refuses a counter behind its own, tells the public client, and records a repeat', async () => {
  const { row, meter } = await start({ faults: { counterAhead: 500 } });
  await expect(connect(row, { counter: from(500) })).rejects.toThrow(dlms.MeterheadError);
  expect(await counterOf(row)).toBe(500);
  await connect(row, { counter: from(501) });
  expect(meter.nonces.repeats).toEqual([]);

  await expect(connect(row, { counter: from(501) })).rejects.toThrow(dlms.MeterheadError);
  expect(meter.nonces.repeats).toEqual([{ key: row.ek, title: toHex(CLIENT_TITLE), counter: 501 }]);
});

test('only a new encryption key resets the counter', async () => {
  const { row } = await start();
  const [ak, ek] = [randomBytes(16), randomBytes(16)];
  await (await connect(row)).action(KEY_TRANSFER, wrapped(row.kek, { ak }));
  expect(await counterOf(row)).toBeGreaterThan(0);
  await (await connect({ ...row, ak: toHex(ak) })).action(KEY_TRANSFER, wrapped(row.kek, { ek }));
  expect(await counterOf(row)).toBe(0);
  await connect({ ...row, ak: toHex(ak), ek: toHex(ek) }, { counter: from(1) });
});

test('a key under the wrong master key changes nothing', async () => {
  const { row } = await start();
  const session = await connect(row);
  const refused = session.action(KEY_TRANSFER, wrapped(row.ak, { ek: randomBytes(16) }));
  await expect(refused).rejects.toMatchObject({ code: 'other-reason' });
  expect((await session.get(ENERGY)).type).toBe('double-long-unsigned');
});

test.each([
  ['request', false],
  ['reply', true],
])('S3: after a lost %s, whether the key has changed is %s', async (what, changed) => {
  const { fleet, row, meter } = await start();
  meter.losses.push({ what, of: { classId: 64, service: 'action' } });
  const transfer = (await connect(row)).action(
    KEY_TRANSFER,
    wrapped(row.kek, { ek: randomBytes(16) }),
  );
  await expect(transfer).rejects.toMatchObject({ code: 'link-closed' });
  expect([...fleet.inventory()][0].ek !== row.ek).toBe(changed);
});

test('agrees on a key', async () => {
  const security = { authentication: 'hls-ecdsa', suite: 1 };
  const { row, meter } = await start(security);
  const party = {
    crypto: nodeCrypto,
    signer: dlms.localSigner(nodeCrypto, fromHex(row.signing_key)),
    peerPublicKey: fromHex(row.public_key),
    clientTitle: CLIENT_TITLE,
    serverTitle: meter.systemTitle,
  };
  const offer = await dlms.offerKeyAgreement(party, ['ek']);
  const session = await connect(row, security);
  const { ek } = offer.complete(
    await session.action({ ...KEY_TRANSFER, method: 3 }, offer.parameter),
  );
  const renewed = await connect({ ...row, ek: toHex(ek) }, security);
  expect((await renewed.get(ENERGY)).type).toBe('double-long-unsigned');
});

test('takes a new password', async () => {
  const lls = { authentication: 'lls' };
  const { row } = await start(lls);
  const secret = { classId: 15, obis: '0-0:40.0.0.255', attribute: 7 };
  await (await connect(row, lls)).set(secret, data.octetString(new TextEncoder().encode('new')));
  await expect(connect(row, lls)).rejects.toMatchObject({ code: 'authentication-failed' });
  await connect({ ...row, password: 'new' }, lls);
});
