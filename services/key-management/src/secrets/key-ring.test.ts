import { randomBytes } from 'node:crypto';
import { Vault } from '../vault/vault.js';
import { activeSecret, openSecret, sealSecret, withSecret } from './key-ring.js';

const vault = new Vault(randomBytes(32));
const key = (client = '*') => ({ client, kind: 'ek', value: randomBytes(16) });

test('a sealed secret opens only for its own meter and purpose', () => {
  const secret = key();
  const sealed = sealSecret(vault, 'a', secret);
  expect(Buffer.from(sealed.sealed).includes(secret.value)).toBe(false);
  expect(openSecret(vault, 'a', sealed)).toEqual(secret.value);
  expect(() => openSecret(vault, 'b', sealed)).toThrow('altered');
  expect(() => openSecret(vault, 'a', { ...sealed, kind: 'ak' })).toThrow('altered');
});

test("a new secret retires the old one, and a client's own wins over the shared one", () => {
  const secrets = [key(), key(), key('readout')].map((one) => sealSecret(vault, 'a', one));
  const ring = secrets.reduce((so, one) => withSecret(so, one, 0), { id: 'a', secrets: [] });
  const active = (client) => activeSecret(ring, { client, kind: 'ek' });

  expect(ring.secrets.map(({ state }) => state)).toEqual(['retired', 'active', 'active']);
  expect(active('management')).toMatchObject({ ...secrets[1], version: 2 });
  expect(active('readout')).toMatchObject(secrets[2]);
  expect(withSecret(ring, secrets[1], 9)).toBe(ring);
});
