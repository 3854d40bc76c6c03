import {
  AccessError,
  associate,
  data,
  LinkError,
  localSigner,
  nobleCrypto,
  ServerSession,
  toHex,
} from '../index.js';

const text = (value) => new TextEncoder().encode(value);

export const CLIENT_TITLE = text('HES00001');
export const SERVER_TITLE = text('MTR00001');

export const attribute = (id, index = 2) => ({
  classId: 1,
  obis: `0-0:96.1.${id}.255`,
  attribute: index,
});
export const ECHO = { classId: 9, obis: '0-0:10.0.0.255', method: 1 };
export const longValue = (size) =>
  data.octetString(Uint8Array.from({ length: size }, (_, i) => i * 7));

/**
 * Our server in front of a table of values, and the options that our client needs for it.
 * `tamper(apdu, direction)` gives the APDUs that arrive in place of one.
 */
export function benchMeter(setup = {}) {
  const { authentication = 'none', suite = 0, policy, crypto = nobleCrypto } = setup;
  const [ek, ak, kek] = [1, 2, 3].map((fill) => new Uint8Array(suite === 2 ? 32 : 16).fill(fill));
  const signs = authentication === 'hls-ecdsa' || setup.security?.signing;
  const [ours, theirs] = [0, 1].map(
    () => signs && crypto.generateKeyPair(suite === 2 ? 'P-384' : 'P-256'),
  );
  const secret = text('a secret of 16 b');
  const keys = policy && { suite, policy, ek, ak, kek };
  const settings = {
    authentication,
    secret,
    security: keys && { ...keys, counters: { received: undefined, next: 500 } },
    clientPublicKey: ours?.publicKey,
    ...setup.server,
  };
  const values = new Map(
    Array.from({ length: 40 }, (_, id) => [attribute(id).obis, data.longUnsigned(id)]),
  );
  const lookUp = (key) => {
    if (!values.has(key)) throw new AccessError('object-undefined');
    return values.get(key);
  };
  const nonces = [];
  const device = {
    systemTitle: SERVER_TITLE,
    signer: theirs && localSigner(crypto, theirs.privateKey),
    association: () => settings,
    get: ({ obis }) => lookUp(obis),
    set: ({ obis }, value) => void (lookUp(obis), values.set(obis, value)),
    action: (_, parameter) => parameter,
    read: ({ name }) => lookUp(name),
    write: ({ name }, value) => void values.set(name, value),
    onNonce: ({ key, title, counter }) => nonces.push(`${toHex(key)} ${toHex(title)} ${counter}`),
  };
  const session = new ServerSession(device, 1, crypto);
  let counter = 1;
  const options = {
    crypto,
    authentication,
    secret,
    clientTitle: CLIENT_TITLE,
    security: keys && { ...keys, counter: { next: async () => counter++ }, ...setup.security },
    signer: ours && localSigner(crypto, ours.privateKey),
    serverPublicKey: theirs?.publicKey,
    ...setup.client,
  };
  const inbox = [];
  const meter = { settings, values, device, session, options, nonces, sent: [], received: [] };
  meter.tamper = (apdu) => [apdu];
  meter.link = {
    async send(apdu) {
      meter.sent.push(apdu);
      for (const request of meter.tamper(apdu, 'request')) {
        for (const reply of await session.handle(request)) {
          meter.received.push(reply);
          inbox.push(...meter.tamper(reply, 'reply'));
        }
      }
    },
    async receive() {
      if (inbox.length === 0) throw new LinkError('link-timeout', 'No reply.');
      return inbox.shift();
    },
    disconnect: async () => undefined,
  };
  meter.associate = (changes) => associate(meter.link, { ...options, ...changes });
  meter.alterReplies = (alter) => {
    meter.tamper = (apdu, direction) => (direction === 'reply' ? alter(apdu) : [apdu]);
  };
  return meter;
}
