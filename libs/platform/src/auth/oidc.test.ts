import { generateKeyPair, UnsecuredJWT } from 'jose';
import { startIssuer } from '../../../../e2e/support/issuer.js';
import { Settings } from '../settings/settings.js';
import { Oidc } from './oidc.js';
import { signInOf } from './settings.js';

const person = { sub: 'u1', preferred_username: 'ada', roles: ['viewer', 'operator'] };
let issuer;
const settingsWith = (more) => new Settings({ ...issuer.env, ...more }, {});
const oidcWith = (more = {}) => Oidc.from(settingsWith(more));

beforeAll(async () => (issuer = await startIssuer()));
afterAll(() => issuer.close());

test('a token gives its name and the highest of its roles', async () => {
  expect(await oidcWith().identify(await issuer.sign(person))).toEqual({
    name: 'ada',
    role: 'operator',
    source: 'oidc',
    subject: 'u1',
    issuers: [],
  });
});

test('with a mapping, only the mapped values of the claim give a role', async () => {
  const oidc = oidcWith({
    METERHEAD_OIDC_ROLE_CLAIM: 'realm.groups',
    METERHEAD_OIDC_ROLES: 'cn=keys=security-officer',
    METERHEAD_OIDC_JWKS_URL: `${issuer.url}/keys`,
  });
  const inGroups = async (...groups) =>
    oidc.identify(await issuer.sign({ sub: 'u2', realm: { groups } }));
  expect(await inGroups('admin', 'cn=keys')).toMatchObject({
    name: 'u2',
    role: 'security-officer',
  });
  await expect(inGroups('admin')).rejects.toMatchObject({ code: 'no-role' });
});

test.each([
  ['expired', () => issuer.sign({ ...person, exp: Math.floor(Date.now() / 1000) - 60 })],
  ['without an expiry', () => issuer.sign({ ...person, exp: undefined })],
  ['without a subject', () => issuer.sign({ ...person, sub: undefined })],
  ['for another audience', () => issuer.sign({ ...person, aud: 'other' })],
  ['of another issuer', () => issuer.sign({ ...person, iss: `${issuer.url}/other` })],
  ['of an unknown key', () => issuer.sign(person, { kid: 'second' })],
  [
    'signed with another key',
    async () => issuer.sign(person, { key: (await generateKeyPair('ES256')).privateKey }),
  ],
  ['with a shared secret', () => issuer.sign(person, { alg: 'HS256', key: new Uint8Array(32) })],
  ['unsigned', () => new UnsecuredJWT({ ...person, iss: issuer.url }).encode()],
  ['garbled', () => 'a.b.c'],
])('a token that is %s is refused', async (_, make) => {
  await expect(oidcWith().identify(await make())).rejects.toMatchObject({
    code: 'unauthenticated',
  });
});

test('an issuer that is down is an outage, and is asked again', async () => {
  const [oidc, token] = [oidcWith(), await issuer.sign(person)];
  issuer.down = true;
  await expect(oidc.identify(token)).rejects.toMatchObject({ code: 'oidc-unavailable' });
  issuer.down = false;
  expect((await oidc.identify(token)).name).toBe('ada');
});

test('unsafe or incomplete settings are refused by name', () => {
  expect(() => oidcWith({ METERHEAD_OIDC_AUDIENCE: '' })).toThrow(/^METERHEAD_OIDC_AUDIENCE/);
  expect(() => oidcWith({ METERHEAD_OIDC_ISSUER: 'http://id.invalid' })).toThrow(/https/);
  expect(() => oidcWith({ METERHEAD_OIDC_ISSUER: 'id' })).toThrow(/^METERHEAD_OIDC_ISSUER/);
  expect(() => oidcWith({ METERHEAD_OIDC_ROLES: 'ops=boss' })).toThrow(/^METERHEAD_OIDC_ROLES/);
});

test('a browser can sign in once there is a client id', () => {
  expect(signInOf(settingsWith({}))).toBeNull();
  expect(signInOf(settingsWith({ METERHEAD_OIDC_CLIENT_ID: 'console' }))).toEqual({
    issuer: issuer.url,
    clientId: 'console',
    scope: 'openid profile',
  });
});
