import { encodeApdu } from '../apdu/apdu.js';
import { transactionHeader, type TransactionHeader } from '../apdu/protected.js';
import { ByteWriter } from '../bytes/writer.js';
import type { Signer } from './crypto-provider.js';

/** Wraps an encoded APDU in general-signing. If it is ciphered too, that comes after this. */
export async function signApdu(
  content: Uint8Array,
  header: TransactionHeader,
  signer: Signer,
): Promise<Uint8Array> {
  const signature = await signer.sign(signedBytes(header, content));
  return encodeApdu({ ...header, type: 'general-signing', content, signature });
}

/**
 * Every field counts with its length. A verifier takes one form or the other, never both: else a
 * signature over some content would also pass for that content with its length put in front.
 */
export function signedBytes(
  header: TransactionHeader,
  content: Uint8Array,
  omitLength = false,
): Uint8Array {
  const writer = new ByteWriter();
  transactionHeader.write(writer, header);
  return (omitLength ? writer.bytes(content) : writer.sized(content)).finish();
}
