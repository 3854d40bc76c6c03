import {
  ApduStream,
  apduTypeOf,
  AUTHENTICATIONS,
  decodeApdu,
  fromHex,
  itemsOf,
  leavesOf,
  LinkError,
  nobleCrypto,
} from '../index.js';

const POLICIES = {
  AUTHENTICATION: 'authenticated',
  ENCRYPTION: 'encrypted',
  AUTHENTICATION_ENCRYPTION: 'authenticated-encrypted',
};
const CONFORMANCE_SPELLINGS = { UN_CONFIRMED_WRITE: 'unconfirmed-write' };

export const bytesOf = (hex) => (hex ? fromHex(hex) : undefined);

/** A transcript's APDUs without their framing: `{sent, wire, plain}`, sent being by the client. */
export function apdusOf({ steps }) {
  const streams = { c2s: new ApduStream(), s2c: new ApduStream() };
  return steps.flatMap(({ dir, hex, plain }) =>
    streams[dir]
      .push(fromHex(hex))
      .filter(({ apdu }) => apdu && apduTypeOf(apdu))
      .map(({ apdu }) => ({ sent: dir === 'c2s', wire: apdu, plain: bytesOf(plain) ?? apdu })),
  );
}

/** The same, as one list for each association. */
export function associationsOf(transcript) {
  const associations = [];
  for (const step of apdusOf(transcript)) {
    if (apduTypeOf(step.wire) === 'aarq') associations.push([]);
    associations.at(-1).push(step);
  }
  return associations;
}

/** The settings of a transcript's first or second association, under our names. */
export function settingsOf({ settings }, index = 0) {
  const renewed = index > 0;
  return {
    authentication: AUTHENTICATIONS[settings.mechanism],
    secret: bytesOf(settings.password ?? settings.secret),
    clientTitle: bytesOf(settings.clientSystemTitle),
    serverTitle: bytesOf(settings.serverSystemTitle),
    maxPduSize: settings.maxPdu,
    gbtWindow: settings.gbtWindow,
    referencing: settings.referencing === 'SN' ? 'short-name' : 'logical-name',
    conformance: settings.proposedConformance?.map(
      (name) => CONFORMANCE_SPELLINGS[name] ?? name.toLowerCase().replaceAll('_', '-'),
    ),
    security: settings.security && {
      suite: settings.suite,
      policy: POLICIES[settings.security],
      ek: fromHex(renewed ? settings.newEk : settings.ek),
      ak: fromHex(renewed ? settings.newAk : settings.ak),
    },
    ctos: bytesOf(renewed ? settings.ctos2 : settings.ctos),
    stoc: bytesOf(renewed ? settings.stoc2 : settings.stoc),
  };
}

/** Real cryptography with the recorded random values. */
export function withRandom(values, crypto = nobleCrypto) {
  const queue = values.filter(Boolean);
  return { ...crypto, randomBytes: (size) => queue.shift() ?? crypto.randomBytes(size) };
}

/** ECDSA is randomised, so give the recorded signature, but only if it is over our message. */
export function recordedSigner(key, signature) {
  return {
    async sign(message) {
      expect(nobleCrypto.verify(fromHex(key.public), message, signature)).toBe(true);
      return signature;
    },
  };
}

export function counterOf(wire) {
  const apdu = decodeApdu(wire);
  const inner = apdu.userInformation ?? apdu.content;
  return inner ? counterOf(inner) : apdu.ciphered?.counter;
}

/** A link that answers each request with the replies that were recorded after it. */
export function recordedLink(steps) {
  const remaining = [...steps];
  const inbox = [];
  const sent = [];
  return {
    sent,
    async send(apdu) {
      sent.push(apdu);
      remaining.shift();
      while (remaining[0]?.sent === false) inbox.push(remaining.shift().wire);
    },
    async receive() {
      if (inbox.length === 0) throw new LinkError('link-closed', 'The recording has ended.');
      return inbox.shift();
    },
    disconnect: async () => undefined,
  };
}

/** A value in the notation of a transcript's `expect`. */
export function asExpected(value) {
  const [leaf] = leavesOf(value);
  return itemsOf(value)?.map(asExpected) ?? (typeof leaf === 'string' ? leaf.toLowerCase() : leaf);
}
