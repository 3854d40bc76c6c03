import {
  asksForConfirmation,
  buildPush,
  confirmPush,
  data,
  decodeApdu,
  GbtReassembler,
  nobleCrypto as crypto,
  protect,
  unprotect,
} from '../index.js';
import { longValue, SERVER_TITLE as title } from '../testing/bench-meter.js';

const [ek, ak, wrongKey] = [1, 2, 3].map((fill) => new Uint8Array(16).fill(fill));
const protection = {
  crypto,
  suite: 0,
  policy: 'authenticated-encrypted',
  ek,
  ak,
  title,
  counter: 7,
};
const push = { body: data.unsigned(1), longInvokeId: 5, protection };
const [wire] = buildPush(push);

test('reports the sender, the counter and what was verified', () => {
  expect(unprotect(wire, { crypto, ek, ak })).toMatchObject({
    apdu: { body: push.body },
    title,
    counter: 7,
    protection: { authenticated: true, encrypted: true, signed: false },
  });
});

test('a tag that could not be checked does not count', () => {
  const { apdu, protection } = unprotect(wire, { crypto, ek });
  expect([apdu.type, protection.authenticated]).toEqual(['data-notification', false]);
});

test('without a key, stops at the ciphered APDU and still names the sender', () => {
  expect(unprotect(wire, { crypto })).toMatchObject({
    apdu: { type: 'general-glo-ciphering' },
    missing: 'ek',
    title,
  });
});

test.each(['encrypted', 'authenticated-encrypted'])('a wrong key fails on an %s APDU', (policy) => {
  const [bytes] = buildPush({ ...push, protection: { ...protection, policy } });
  expect(() => unprotect(bytes, { crypto, ek: wrongKey, ak })).toThrow(/^Deciphering failed/);
});

test('a replay cannot hide inside a fresh outer layer', () => {
  const twice = protect(wire, { ...protection, policy: 'encrypted', counter: 8 });
  expect(() => unprotect(twice, { crypto, ek, ak })).toThrow(/ciphered twice/);
});

test('the counter never wraps round', () => {
  expect(() => protect(wire, { ...protection, counter: 2 ** 32 })).toThrow(
    /Change the encryption key/,
  );
});

test('a confirmed push is answered with its own invoke id', () => {
  const [bytes] = buildPush({ ...push, confirmed: true });
  const { apdu } = unprotect(bytes, { crypto, ek, ak });
  expect(asksForConfirmation(apdu)).toBe(true);
  expect(decodeApdu(confirmPush(apdu))).toEqual({
    type: 'data-notification-confirm',
    longInvokeId: 0x40000005,
  });
});

describe('a push in general blocks', () => {
  const blocksOf = (counter) =>
    buildPush({
      ...push,
      body: longValue(200),
      blockSize: 64,
      protection: { ...protection, counter },
    }).map((bytes) => decodeApdu(bytes));
  const countersIn = (blocks, reassembler = new GbtReassembler()) =>
    blocks
      .map((block) => reassembler.add(block))
      .filter(Boolean)
      .map((apdu) => unprotect(apdu, { crypto, ek, ak }).counter);
  const [a1, a2, a3, a4] = blocksOf(1);

  test('is joined though blocks come twice and out of order', () => {
    expect(countersIn([a1, a3, a3, a4, a2])).toEqual([1]);
  });

  test.each([
    ['end', [a1, a2]],
    ['start', [a2, a3, a4]],
  ])('that lost its %s does not spoil the next', (_, strays) => {
    const reassembler = new GbtReassembler();
    expect(countersIn([...strays, ...blocksOf(2)], reassembler)).toEqual([2]);
    expect(reassembler.abandoned).toBe(1);
  });

  test('is bounded', () => {
    expect(() => countersIn([a1, a2], new GbtReassembler(100))).toThrow(/exceeds 100 bytes/);
  });
});
