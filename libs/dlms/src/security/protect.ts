import { apduTypeOf, encodeApdu, isApduType, type Apdu } from '../apdu/apdu.js';
import { encodeWith } from '../apdu/codec.js';
import { transactionHeader } from '../apdu/protected.js';
import type { CipheredContent, KeyInfo, TransactionHeader } from '../apdu/protected.js';
import { NO_BYTES } from '../bytes/arrays.js';
import type { CryptoProvider } from './crypto-provider.js';
import { sealContent } from './gcm.js';
import { keySizeOf, required, securityControlOf } from './suite.js';
import type { SecurityPolicy, SecuritySuite } from './suite.js';

export type Ciphering = 'service' | 'general' | 'identified-key' | 'wrapped-key';

export interface ProtectOptions {
  readonly crypto: CryptoProvider;
  readonly suite: SecuritySuite;
  readonly policy: SecurityPolicy;
  readonly ek?: Uint8Array;
  readonly ak?: Uint8Array;
  /** The sender's system title. */
  readonly title: Uint8Array;
  readonly counter: number;
  /** `service` by default, which becomes `general` for an APDU with no ciphered form of its own. */
  readonly ciphering?: Ciphering;
  /** Takes the place of `ek` in the `service` and `general` forms. */
  readonly dedicatedKey?: Uint8Array;
  readonly kek?: Uint8Array;
  /** The header of general-ciphering. By default it names only the sender. */
  readonly transaction?: TransactionHeader;
}

export const TRANSACTION_ID_SIZE = 8;

export function newTransaction(
  crypto: CryptoProvider,
  originatorTitle: Uint8Array,
  recipientTitle = NO_BYTES,
): TransactionHeader {
  const transactionId = crypto.randomBytes(TRANSACTION_ID_SIZE);
  const unused = { dateTime: NO_BYTES, otherInformation: NO_BYTES };
  return { transactionId, originatorTitle, recipientTitle, ...unused };
}

/** Ciphers an encoded APDU. The caller sees to it that `counter` is never used again. */
export function protect(plain: Uint8Array, options: ProtectOptions): Uint8Array {
  const { policy, ciphering = 'service', dedicatedKey, title } = options;
  if (policy === 'none') return plain;
  if (ciphering === 'identified-key' || ciphering === 'wrapped-key') {
    return encodeApdu(generalCiphering(plain, options));
  }
  const scope = dedicatedKey ? 'ded' : 'glo';
  const ciphered = seal(plain, dedicatedKey ?? options.ek, options);
  const type = `${scope}-${apduTypeOf(plain) ?? ''}`;
  if (ciphering === 'service' && isApduType(type)) return encodeApdu({ type, ciphered } as Apdu);
  return encodeApdu({ type: `general-${scope}-ciphering`, systemTitle: title, ciphered });
}

function generalCiphering(plain: Uint8Array, options: ProtectOptions): Apdu {
  const { crypto, suite, title, transaction = newTransaction(crypto, title) } = options;
  let key = options.ek;
  let keyInfo: KeyInfo = { kind: 'identified', key: 'unicast' };
  if (options.ciphering === 'wrapped-key') {
    const kek = required('master key', options.kek, keySizeOf(suite));
    key = crypto.randomBytes(keySizeOf(suite));
    keyInfo = { kind: 'wrapped', kek: 'master', wrappedKey: crypto.wrapKey(kek, key) };
  }
  const ciphered = seal(plain, key, options, encodeWith(transactionHeader, transaction));
  return { ...transaction, type: 'general-ciphering', keyInfo, ciphered };
}

function seal(
  plain: Uint8Array,
  candidate: Uint8Array | undefined,
  { crypto, suite, policy, ak, title, counter }: ProtectOptions,
  header?: Uint8Array,
): CipheredContent {
  const key = required('encryption key', candidate, keySizeOf(suite));
  const control = securityControlOf(suite, policy);
  return sealContent({ crypto, key, ak, title, header }, control, counter, plain);
}
