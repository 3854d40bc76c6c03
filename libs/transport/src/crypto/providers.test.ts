import {
  answerKeyAgreement,
  decodeApdu,
  deriveKey,
  encodeApdu,
  fromHex,
  keyTransferParameter,
  localSigner,
  nobleCrypto,
  offerKeyAgreement,
  protect,
  readKeyTransfer,
  SECURITY_POLICIES,
  toHex,
  unprotect,
} from '@meterhead/dlms';
import {
  describeWithReferenceData,
  referenceJson,
} from '../../../../e2e/support/reference-data.js';
import { answerChallenge, verifyAnswer } from '../../../dlms/src/security/hls.js';
import { nodeCrypto } from './node-crypto.js';

const CHECKS = {
  'aes-gcm'(crypto, inputs, outputs) {
    const {
      ek,
      ak,
      systemTitle: title,
      plaintext,
      securityControl: [control],
    } = inputs;
    const counter = parseInt(toHex(inputs.invocationCounter), 16);
    const policy = SECURITY_POLICIES[control >> 4];
    const wire = protect(plaintext, { crypto, suite: 0, policy, ek, ak, title, counter });
    expect(toHex(decodeApdu(wire).ciphered.payload)).toBe(
      toHex(policy === 'authenticated' ? plaintext : outputs.ciphertext) + toHex(outputs.tag),
    );
    expect(toHex(unprotect(wire, { crypto, ek, ak, senderTitle: title }).plain)).toBe(
      toHex(plaintext),
    );
  },
  async 'hls-gmac'(crypto, { ek, ak, systemTitle, challenge, invocationCounter }, { response }) {
    const parties = { prover: { title: systemTitle }, verifier: { challenge } };
    const proof = { crypto, mechanism: 'hls-gmac', keys: { suite: 0, ek, ak }, ...parties };
    const counter = { next: () => parseInt(toHex(invocationCounter), 16) };
    expect(await answerChallenge(proof, { counter })).toEqual(response);
    expect(verifyAnswer(proof, response)).toBe(true);
    expect(verifyAnswer({ ...proof, verifier: { challenge: ek } }, response)).toBe(false);
  },
  'aes-key-wrap'(crypto, { kek, key }, { wrapped }) {
    expect(toHex(crypto.wrapKey(kek, key))).toBe(toHex(wrapped));
    expect(toHex(crypto.unwrapKey(kek, wrapped))).toBe(toHex(key));
    expect(crypto.unwrapKey(key, wrapped)).toBeUndefined();
  },
  'ecdsa-p256-sha256'(crypto, { privateKey, publicKey, message }, { signature }) {
    expect(crypto.verify(publicKey, message, signature)).toBe(true);
    expect(crypto.verify(publicKey, message, crypto.sign(privateKey, message))).toBe(true);
    expect(crypto.verify(publicKey, message.subarray(1), signature)).toBe(false);
  },
  'ecdh-p256-kdf'(crypto, inputs, { z, key }) {
    const parties = { partyU: inputs.partyUInfo, partyV: inputs.partyVInfo };
    for (const [privateKey, publicKey] of [
      [inputs.privateKeyU, inputs.publicKeyV],
      [inputs.privateKeyV, inputs.publicKeyU],
    ]) {
      expect(toHex(crypto.sharedSecret(privateKey, publicKey))).toBe(toHex(z));
      expect(toHex(deriveKey(crypto, { privateKey, publicKey, ...parties }))).toBe(toHex(key));
    }
  },
};

const asBytes = (fields) =>
  Object.fromEntries(Object.entries(fields).map(([name, hex]) => [name, fromHex(hex)]));

describe.each([
  ['node:crypto', nodeCrypto, nobleCrypto],
  ['noble', nobleCrypto, nodeCrypto],
])('%s', (_, crypto, other) => {
  describeWithReferenceData('published vectors', () => {
    for (const { name, kind, inputs, outputs } of referenceJson('crypto-vectors.json')) {
      test(name, () => CHECKS[kind](crypto, asBytes(inputs), asBytes(outputs)));
    }
  });

  test.each(['P-256', 'P-384'])('agrees on keys with the other provider on %s', async (curve) => {
    const [client, server] = [crypto, other].map((provider) => provider.generateKeyPair(curve));
    const titles = { clientTitle: crypto.randomBytes(8), serverTitle: crypto.randomBytes(8) };
    const party = (provider, own, peer) => ({
      crypto: provider,
      signer: localSigner(provider, own.privateKey),
      peerPublicKey: peer.publicKey,
      ...titles,
    });
    const offer = await offerKeyAgreement(party(crypto, client, server), ['ek', 'kek']);
    const { reply, keys } = await answerKeyAgreement(party(other, server, client), offer.parameter);
    expect(keys.ek).toHaveLength(curve === 'P-256' ? 16 : 32);
    expect(Object.values(offer.complete(reply)).map(toHex)).toEqual([keys.ek, keys.kek].map(toHex));
    expect(() => offer.complete(offer.parameter)).toThrow(/wrong signature/);
  });

  test('refuses a point off the curve, and malformed signatures', () => {
    const { privateKey, publicKey } = crypto.generateKeyPair('P-256');
    const offCurve = new Uint8Array(64).fill(1);
    expect(crypto.sharedSecret(privateKey, offCurve)).toBeUndefined();
    expect(crypto.verify(offCurve, privateKey, offCurve)).toBe(false);
    expect(crypto.verify(publicKey, privateKey, new Uint8Array(3))).toBe(false);
  });

  test('transfers keys only under the right master key', () => {
    const [kek, ek] = [crypto.randomBytes(32), crypto.randomBytes(32)];
    const parameter = keyTransferParameter(crypto, kek, { ek });
    expect(toHex(readKeyTransfer(other, kek, parameter).ek)).toBe(toHex(ek));
    expect(() => readKeyTransfer(other, ek, parameter)).toThrow(/another master key/);
  });

  test('no change to an authenticated APDU passes as authenticated', () => {
    const keys = { crypto, ek: new Uint8Array(16).fill(1), ak: new Uint8Array(16).fill(2) };
    const body = { type: 'unsigned', value: 1 };
    const plain = encodeApdu({ type: 'data-notification', longInvokeId: 1, body });
    for (const policy of ['authenticated', 'authenticated-encrypted']) {
      const wire = protect(plain, {
        ...keys,
        suite: 0,
        policy,
        title: new Uint8Array(8),
        counter: 9,
      });
      const passes = (bytes) => {
        try {
          return unprotect(bytes, keys).protection.authenticated;
        } catch (error) {
          expect(error.code).toMatch(/^[a-z-]+$/);
          return false;
        }
      };
      expect(passes(wire)).toBe(true);
      for (let bit = 0; bit < wire.length * 8; bit++) {
        expect(passes(wire.with(bit >> 3, wire[bit >> 3] ^ (1 << (bit & 7))))).toBe(false);
      }
    }
  });
});
