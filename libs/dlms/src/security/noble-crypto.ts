import { aeskw, ctr, ecb, gcm } from '@noble/ciphers/aes.js';
import { p256, p384 } from '@noble/curves/nist.js';
import { md5, sha1 } from '@noble/hashes/legacy.js';
import { sha256, sha384 } from '@noble/hashes/sha2.js';
import { randomBytes } from '@noble/hashes/utils.js';
import { equalBytes } from '../bytes/arrays.js';
import { curveOf, firstCounterBlock, orUndefined, TAG_SIZE } from './crypto-provider.js';
import { uncompressedPoint, type CryptoProvider } from './crypto-provider.js';

const HASHES = { md5, sha1, sha256, sha384 };
const CURVES = { 'P-256': p256, 'P-384': p384 };

/** Pure JavaScript, for browsers. Under Node, `nodeCrypto` of the transport library is faster. */
export const nobleCrypto: CryptoProvider = {
  randomBytes: (size) => randomBytes(size),

  hash: (name, message) => HASHES[name](message),

  seal: (key, nonce, associated, plain) =>
    gcm(key, nonce, associated)
      .encrypt(plain)
      .subarray(0, plain.length + TAG_SIZE),

  // noble checks only whole 16-byte tags, so decipher first and then work the tag out again.
  open(key, nonce, associated, sealed) {
    if (sealed.length < TAG_SIZE) return undefined;
    const plain = ctr(key, firstCounterBlock(nonce)).decrypt(sealed.subarray(0, -TAG_SIZE));
    return equalBytes(nobleCrypto.seal(key, nonce, associated, plain), sealed) ? plain : undefined;
  },

  counterMode: (key, counterBlock, bytes) => ctr(key, counterBlock).encrypt(bytes),

  encryptBlocks: (key, blocks) => ecb(key, { disablePadding: true }).encrypt(blocks),

  wrapKey: (kek, key) => aeskw(kek).encrypt(key),

  unwrapKey: (kek, wrapped) => orUndefined(() => aeskw(kek).decrypt(wrapped)),

  generateKeyPair(curve) {
    const privateKey = CURVES[curve].utils.randomSecretKey();
    return { privateKey, publicKey: CURVES[curve].getPublicKey(privateKey, false).subarray(1) };
  },

  sign: (privateKey, message) => CURVES[curveOf(privateKey.length)].sign(message, privateKey),

  verify: (publicKey, message, signature) =>
    orUndefined(() => {
      const curve = CURVES[curveOf(publicKey.length / 2)];
      return curve.verify(signature, message, uncompressedPoint(publicKey), { lowS: false });
    }) ?? false,

  sharedSecret(privateKey, publicKey) {
    const curve = CURVES[curveOf(privateKey.length)];
    const point = orUndefined(() =>
      curve.getSharedSecret(privateKey, uncompressedPoint(publicKey)),
    );
    return point?.subarray(1);
  },
};
