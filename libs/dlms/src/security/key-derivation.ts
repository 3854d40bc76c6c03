import { DLMS_UA_ARC } from '../acse/ber.js';
import { concatBytes } from '../bytes/arrays.js';
import type { CryptoProvider } from './crypto-provider.js';
import { SecurityError } from './security-error.js';

const FIRST_ROUND = Uint8Array.of(0, 0, 0, 1);
const ALGORITHM_ARC = 3;
const ALGORITHM_IDS = { gcm: { 16: 0, 32: 1 }, wrap: { 16: 2, 32: 3 } };

export interface KeyDerivation {
  readonly privateKey: Uint8Array;
  readonly publicKey: Uint8Array;
  /** The system title of the side that began, then any nonce with its length. */
  readonly partyU: Uint8Array;
  readonly partyV: Uint8Array;
  /** What the key is for; `gcm` by default. */
  readonly use?: 'gcm' | 'wrap';
}

/** ECDH, then the one-step KDF of NIST SP 800-56A. P-256 gives 128 bits, and P-384 gives 256. */
export function deriveKey(crypto: CryptoProvider, derivation: KeyDerivation): Uint8Array {
  const { privateKey, publicKey, partyU, partyV, use = 'gcm' } = derivation;
  const secret = crypto.sharedSecret(privateKey, publicKey);
  if (!secret) {
    const problem =
      "Key agreement failed: the other side's public key is not on the suite's curve.";
    throw new SecurityError('deciphering-failed', problem);
  }
  const size = secret.length === 32 ? 16 : 32;
  const algorithm = Uint8Array.of(...DLMS_UA_ARC, ALGORITHM_ARC, ALGORITHM_IDS[use][size]);
  const input = concatBytes([FIRST_ROUND, secret, algorithm, partyU, partyV]);
  return crypto.hash(size === 16 ? 'sha256' : 'sha384', input).subarray(0, size);
}
