import { concatBytes } from '../bytes/arrays.js';
import { InputError } from '../errors.js';

export type HashName = 'md5' | 'sha1' | 'sha256' | 'sha384';
export type Curve = 'P-256' | 'P-384';

/** DLMS cuts the GCM tag to 96 bits. */
export const TAG_SIZE = 12;

/** Keys as DLMS carries them: the bare scalar, and x followed by y. */
export interface KeyPair {
  readonly privateKey: Uint8Array;
  readonly publicKey: Uint8Array;
}

/** The primitives of the three security suites. AES key sizes and curves follow from the keys. */
export interface CryptoProvider {
  randomBytes(size: number): Uint8Array;
  hash(name: HashName, message: Uint8Array): Uint8Array;
  /** AES-GCM: the ciphertext, then a tag of `TAG_SIZE` bytes. */
  seal(key: Uint8Array, nonce: Uint8Array, associated: Uint8Array, plain: Uint8Array): Uint8Array;
  /** The plaintext, or undefined if the tag is wrong. */
  open(
    key: Uint8Array,
    nonce: Uint8Array,
    associated: Uint8Array,
    sealed: Uint8Array,
  ): Uint8Array | undefined;
  /** AES-CTR from a 16-byte counter block. */
  counterMode(key: Uint8Array, counterBlock: Uint8Array, bytes: Uint8Array): Uint8Array;
  /** AES-ECB on whole blocks. */
  encryptBlocks(key: Uint8Array, blocks: Uint8Array): Uint8Array;
  /** RFC 3394. */
  wrapKey(kek: Uint8Array, key: Uint8Array): Uint8Array;
  /** The key, or undefined if it was not wrapped under `kek`. */
  unwrapKey(kek: Uint8Array, wrapped: Uint8Array): Uint8Array | undefined;
  generateKeyPair(curve: Curve): KeyPair;
  /** ECDSA with the curve's own hash: r followed by s. */
  sign(privateKey: Uint8Array, message: Uint8Array): Uint8Array;
  /** False for a malformed key or signature too. */
  verify(publicKey: Uint8Array, message: Uint8Array, signature: Uint8Array): boolean;
  /** The x coordinate of ECDH, or undefined if the public key is not on the curve. */
  sharedSecret(privateKey: Uint8Array, publicKey: Uint8Array): Uint8Array | undefined;
}

/** Signs without showing its key, which may live in another service. */
export interface Signer {
  sign(message: Uint8Array): Promise<Uint8Array>;
}

export function localSigner(crypto: CryptoProvider, privateKey: Uint8Array): Signer {
  return { sign: (message) => Promise.resolve(crypto.sign(privateKey, message)) };
}

export function curveOf(scalarSize: number): Curve {
  if (scalarSize === 32) return 'P-256';
  if (scalarSize === 48) return 'P-384';
  const sizes = 'A private key has 32 or 48 bytes, and a public key 64 or 96.';
  throw new InputError('invalid-credential', sizes);
}

/** A public key in the form of SEC 1. */
export const uncompressedPoint = (publicKey: Uint8Array): Uint8Array =>
  concatBytes([Uint8Array.of(4), publicKey]);

/** For providers: crypto libraries throw on a wrong tag or a bad point. */
export function orUndefined<T>(attempt: () => T): T | undefined {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

/** The block from which GCM draws its key stream: the nonce, then 2 (NIST SP 800-38D, 7.1). */
export function firstCounterBlock(nonce: Uint8Array): Uint8Array {
  const block = new Uint8Array(16);
  block.set(nonce);
  block[15] = 2;
  return block;
}
