import { encodeDateTime } from '@meterhead/cosem';
import {
  data,
  fromHex,
  keyTransferParameter,
  localSigner,
  offerKeyAgreement,
  toHex,
} from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { CLIENT_TITLE, connect } from '../../testing/connect.js';
import { useFleets } from '../../testing/scenario.js';

const start = useFleets();
const NEW_KEY = new Uint8Array(16).fill(7);
const CLOCK = { classId: 8, obis: '0-0:1.0.0.255', attribute: 2 };
const HLS_7 = { authentication: 'hls-ecdsa', suite: 1 };

async function asManagement() {
  const started = await start({ profile: 'ksmw' });
  const { row } = started;
  const own = { ...row, ek: row.management_ek, ak: row.management_ak };
  const association = await connect(own, HLS_7);
  const transfer = (sap, keys) =>
    association.action(
      { classId: 64, obis: `0-0:43.0.${sap}.255`, method: 2 },
      keyTransferParameter(nodeCrypto, fromHex(row.kek), keys),
    );
  return { ...started, association, transfer };
}

test("a new encryption key resets its client's frame counter, and no other key does", async () => {
  const { row, meter, transfer } = await asManagement();
  const received = (name) => meter.credentials.countersOf(meter.client(name)).received;
  await connect(row, { ...HLS_7, client: 2 });
  const before = received('readout');

  await transfer(2, { ak: NEW_KEY });
  expect(received('readout')).toBe(before);
  await transfer(2, { ek: NEW_KEY });
  expect(received('readout')).toBeUndefined();
  expect(received('management')).toBeGreaterThan(0);

  let count = 0;
  const renewed = { ...row, ek: toHex(NEW_KEY), ak: toHex(NEW_KEY) };
  await connect(renewed, { ...HLS_7, client: 2, counter: { next: () => count++ } });
  expect(received('readout')).toBe(count - 1);
});

test("the current security setup is the caller's own", async () => {
  const { fleet, row, transfer } = await asManagement();
  await transfer(0, { ak: NEW_KEY });
  expect([...fleet.inventory()]).toEqual([{ ...row, management_ak: toHex(NEW_KEY) }]);
});

test('the management client cannot transfer a master key', async () => {
  const { transfer } = await asManagement();
  await expect(transfer(0, { kek: NEW_KEY })).rejects.toMatchObject({ code: 'other-reason' });
});

test('it agrees on one, which is then the master key of every client', async () => {
  const { association, row, meter } = await asManagement();
  const party = {
    crypto: nodeCrypto,
    signer: localSigner(nodeCrypto, fromHex(row.signing_key)),
    peerPublicKey: fromHex(row.public_key),
    clientTitle: CLIENT_TITLE,
    serverTitle: meter.systemTitle,
  };
  const offer = await offerKeyAgreement(party, ['kek']);
  const method = { classId: 64, obis: '0-0:43.0.0.255', method: 3 };
  const { kek } = offer.complete(await association.action(method, offer.parameter));
  expect(toHex(meter.credentials.get('kek', meter.client('readout')))).toBe(toHex(kek));
});

test('a clock ignores 1 s, follows 8 s in silence and logs 9 s', async () => {
  const { association, meter, clock } = await asManagement();
  const outcomes = [];
  for (const seconds of [1, 8, 9]) {
    await association.set(CLOCK, data.octetString(meter.stamp(meter.now() + seconds * 1000)));
    outcomes.push([(meter.now() - clock.now()) / 1000, meter.loggedEvents('standard').length]);
  }
  expect(outcomes).toEqual([
    [0, 0],
    [8, 0],
    [17, 2],
  ]);
});

test('a clock refuses the hour that summer time skips', async () => {
  const { association } = await asManagement();
  const skipped = encodeDateTime({ year: 2027, month: 3, day: 28, hour: 2, minute: 30 });
  await expect(association.set(CLOCK, data.octetString(skipped))).rejects.toMatchObject({
    code: 'other-reason',
  });
});
