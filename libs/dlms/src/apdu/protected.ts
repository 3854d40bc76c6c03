import { DecodeError } from '../errors.js';
import { choice, enumerated, octets, optional, sequence, u32, u8 } from './codec.js';
import type { Codec, ValueOf } from './codec.js';

const SECURITY_HEADER_SIZE = 5;

export interface CipheredContent {
  readonly securityControl: number;
  readonly counter: number;
  /** The ciphertext or the plain APDU, then the tag if there is one. */
  readonly payload: Uint8Array;
}

const ciphered: Codec<CipheredContent> = {
  read(reader) {
    const start = reader.offset;
    const size = reader.length() - SECURITY_HEADER_SIZE;
    if (size < 0) throw new DecodeError('truncated', 'The security header is cut short', start);
    return {
      securityControl: reader.field('securityControl', u8.read),
      counter: reader.field('counter', u32.read),
      payload: reader.field('payload', () => reader.bytes(size)),
    };
  },
  write(writer, { securityControl, counter, payload }) {
    writer.length(SECURITY_HEADER_SIZE + payload.length).u8(securityControl);
    u32.write(writer, counter);
    writer.bytes(payload);
  },
};

const transactionFields = {
  transactionId: octets,
  originatorTitle: octets,
  recipientTitle: octets,
  dateTime: octets,
  otherInformation: octets,
};

/** The fields of general-ciphering and general-signing that the tag or the signature covers. */
export const transactionHeader = sequence(transactionFields);

const keyInfo = choice('kind of key', 'kind', {
  identified: [0, sequence({ key: enumerated({ unicast: 0, broadcast: 1 }) })],
  wrapped: [1, sequence({ kek: enumerated({ master: 0 }), wrappedKey: octets })],
  agreed: [2, sequence({ parameters: octets, keyData: octets })],
});

export type TransactionHeader = ValueOf<typeof transactionHeader>;
export type KeyInfo = ValueOf<typeof keyInfo>;

export const serviceCiphering = sequence({ ciphered });
export const titledCiphering = sequence({ systemTitle: octets, ciphered });
export const generalCiphering = sequence({
  ...transactionFields,
  keyInfo: optional(keyInfo),
  ciphered,
});
export const generalSigning = sequence({
  ...transactionFields,
  content: octets,
  signature: octets,
});
