import { randomBytes } from 'node:crypto';
import { pushCandidates, sessionCandidates } from '../leases/candidates.js';
import { Vault } from '../vault/vault.js';
import { stateOf, withPending, withProven } from './changes.js';
import { withImported } from './importing.js';
import { activeSecret, openSecret, sealSecret } from './key-ring.js';

const vault = new Vault(randomBytes(32));
const key = (client = '*', kind = 'ek') => ({ client, kind, value: randomBytes(16) });
const sealed = (...purpose) => sealSecret(vault, 'a', key(...purpose));
const ringOf = (...secrets) =>
  secrets.reduce((ring, one) => withImported(ring, one, 0), { id: 'a', secrets: [] });
const idOf = (ring, client, kind = 'ek') => activeSecret(ring, { client, kind }).fingerprint;
const tried = (ring, client) => sessionCandidates(ring, client).map(({ ek }) => ek.fingerprint);

function stage(ring, client, { kind = 'ek', users = [client] } = {}) {
  const value = randomBytes(16);
  const step = { meterId: 'a', rotationId: 'r', client, kind, users, peers: users };
  return [withPending(vault, ring, step, value, 0), vault.fingerprint(value), step];
}

function rotated(ring, client, { now = 0, kind = 'ek', users = [client] } = {}) {
  const [staged, id] = stage(ring, client, { kind, users });
  return withProven(vault, staged, { client, kind }, id, now);
}

test('a sealed secret opens only for its own meter and purpose', () => {
  const secret = key();
  const stored = sealSecret(vault, 'a', secret);
  expect(Buffer.from(stored.sealed).includes(secret.value)).toBe(false);
  expect(openSecret(vault, 'a', stored)).toEqual(secret.value);
  expect(() => openSecret(vault, 'b', stored)).toThrow('altered');
  expect(() => openSecret(vault, 'a', { ...stored, kind: 'ak' })).toThrow('altered');
});

test("a new secret retires the old one, and a client's own wins over the shared one", () => {
  const secrets = [sealed(), sealed(), sealed('readout')];
  const ring = ringOf(...secrets);

  expect(ring.secrets.map(({ state }) => state)).toEqual(['retired', 'active', 'active']);
  expect(activeSecret(ring, { client: 'management', kind: 'ek' })).toMatchObject({
    ...secrets[1],
    version: 2,
  });
  expect(idOf(ring, 'readout')).toBe(secrets[2].fingerprint);
  expect(withImported(ring, secrets[1], 9)).toBe(ring);
});

test('a mistyped key can be corrected, back and forth', () => {
  const [right, wrong] = [sealed(), sealed()];
  expect(idOf(ringOf(right, wrong, right), 'any')).toBe(right.fingerprint);
});

test('no file imported before a rotation can undo it, however many rotations follow', () => {
  const [mistyped, factory] = [sealed(), sealed()];
  let ring = ringOf(mistyped, factory);
  for (let round = 0; round < 20; round++) ring = rotated(ring, 'management');

  expect(ring.secrets.length).toBe(6);
  for (const old of [mistyped, factory, { ...factory, client: 'management' }]) {
    expect(withImported(ring, old, 1)).toBe(ring);
  }
  expect(idOf(withImported(ring, factory, 1, true), 'management')).toBe(factory.fingerprint);
});

test('a key changed on site can be imported, and the last one that we made is never forgotten', () => {
  let ring = rotated(ringOf(sealed('management')), 'management');
  const made = idOf(ring, 'management');
  for (const onSite of Array.from({ length: 10 }, () => sealed('management'))) {
    ring = withImported(ring, onSite, 1);
    expect(idOf(ring, 'management')).toBe(onSite.fingerprint);
  }
  expect(ring.secrets.map(({ fingerprint }) => fingerprint)).toContain(made);
});

test('signing in with the old key leaves the new one pending, since it may still be sent', () => {
  const old = sealed();
  const [staged, id, step] = stage(ringOf(old), 'management');
  const ring = withProven(vault, staged, step, old.fingerprint, 1);
  expect([stateOf(ring, step), tried(ring, 'management')]).toEqual(['sent', [id, old.fingerprint]]);
});

test.each(['shares', 'separates'])(
  'a meter that %s the key of two clients stays open to both',
  (how) => {
    const old = sealed();
    const doubtful = rotated(ringOf(old), 'utility', { users: ['utility', 'reader'] });
    expect(tried(doubtful, 'reader')).toEqual([old.fingerprint, idOf(doubtful, 'utility')]);

    const held = how === 'shares' ? idOf(doubtful, 'utility') : old.fingerprint;
    const ring = withProven(vault, doubtful, { client: 'reader', kind: 'ek' }, held, 1);
    expect(tried(ring, 'reader')).toEqual([held]);
    expect(openSecret(vault, 'a', sessionCandidates(ring, 'reader')[0].ek)).toHaveLength(16);
  },
);

test('a second rotation does not cut short the time of the key before the first', () => {
  const first = rotated(ringOf(sealed()), 'm', { now: 100 });
  const second = rotated(first, 'm', { now: 200 });
  const third = rotated(second, 'm', { now: 300 });
  const keys = (since) => pushCandidates(third, 'm', since).map(({ ek }) => ek.fingerprint);
  expect(keys(150)).toEqual([third, second, first].map((ring) => idOf(ring, 'm')));
  expect(keys(250)).toEqual([third, second].map((ring) => idOf(ring, 'm')));
  expect(keys(50)).toHaveLength(4);
});

test('pushes may be under each pair of keys that the meter has held lately, and no older one', () => {
  const [ek, ak] = [sealed(), sealed('*', 'ak')];
  const ring = rotated(rotated(ringOf(ek, ak), 'm', { now: 100 }), 'm', { now: 200, kind: 'ak' });
  const pairs = (since) =>
    pushCandidates(ring, 'm', since).map((held) => [held.ek.fingerprint, held.ak.fingerprint]);
  const [newEk, newAk] = [idOf(ring, 'm'), idOf(ring, 'm', 'ak')];

  expect(pairs(50)).toEqual([
    [newEk, newAk],
    [newEk, ak.fingerprint],
    [ek.fingerprint, ak.fingerprint],
  ]);
  expect(pairs(200)).toEqual([[newEk, newAk]]);
});
