import { buildPush, data, fromHex, nobleCrypto } from '@meterhead/dlms';
import { topics } from './topics.js';

const TITLE = '4142430000000001';
const key = new Uint8Array(16);
const ciphering = { crypto: nobleCrypto, suite: 0, policy: 'authenticated-encrypted' };

function keyOf(sender, protection?) {
  const [apdu] = buildPush({ body: data.null, longInvokeId: 1, protection });
  return topics.rawPushes.key({ apdu, sender, meterId: null });
}

test("a meter's ciphered pushes share a partition, whichever connection each came on", () => {
  const protection = { ...ciphering, ek: key, ak: key, title: fromHex(TITLE), counter: 1 };
  expect(['a:1', 'b:2'].map((sender) => keyOf(sender, protection))).toEqual([TITLE, TITLE]);
  expect(keyOf('a:1')).toBe('a:1');
});
