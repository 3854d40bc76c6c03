import type { CipheredContent } from '../apdu/protected.js';
import { concatBytes, NO_BYTES } from '../bytes/arrays.js';
import { InputError, MeterheadError } from '../errors.js';
import { firstCounterBlock, TAG_SIZE, type CryptoProvider } from './crypto-provider.js';
import { MAX_COUNTER, required, SECURITY_CONTROL, SYSTEM_TITLE_SIZE } from './suite.js';

export interface GcmContext {
  readonly crypto: CryptoProvider;
  readonly key: Uint8Array;
  readonly ak: Uint8Array | undefined;
  /** The sender's. */
  readonly title: Uint8Array;
  /** Further fields that the tag covers. */
  readonly header?: Uint8Array;
}

export function sealContent(
  context: GcmContext,
  securityControl: number,
  counter: number,
  plain: Uint8Array,
): CipheredContent {
  const { crypto, key } = context;
  const nonce = nonceOf(context, counter);
  const content = (payload: Uint8Array): CipheredContent => ({ securityControl, counter, payload });
  if (!(securityControl & SECURITY_CONTROL.authenticated)) {
    return content(crypto.counterMode(key, firstCounterBlock(nonce), plain));
  }
  if (securityControl & SECURITY_CONTROL.encrypted) {
    return content(crypto.seal(key, nonce, associatedData(context, securityControl), plain));
  }
  const tag = crypto.seal(key, nonce, associatedData(context, securityControl, plain), NO_BYTES);
  return content(concatBytes([plain, tag]));
}

/** The plaintext, or undefined if the tag is wrong. Without `ak` the tag goes unchecked. */
export function openContent(context: GcmContext, content: CipheredContent): Uint8Array | undefined {
  const { crypto, key, ak } = context;
  const { securityControl, payload } = content;
  const nonce = nonceOf(context, content.counter);
  const tagged = securityControl & SECURITY_CONTROL.authenticated;
  const encrypted = securityControl & SECURITY_CONTROL.encrypted;
  if (tagged && ak && encrypted) {
    return crypto.open(key, nonce, associatedData(context, securityControl), payload);
  }
  const body = tagged ? payload.subarray(0, -TAG_SIZE) : payload;
  if (encrypted) return crypto.counterMode(key, firstCounterBlock(nonce), body);
  if (!tagged || !ak) return body;
  const associated = associatedData(context, securityControl, body);
  return crypto.open(key, nonce, associated, payload.subarray(-TAG_SIZE)) && body;
}

function associatedData(context: GcmContext, control: number, plain = NO_BYTES): Uint8Array {
  const ak = required('authentication key', context.ak);
  return concatBytes([Uint8Array.of(control), ak, context.header ?? NO_BYTES, plain]);
}

function nonceOf({ key, title }: GcmContext, counter: number): Uint8Array {
  if (key.length !== 16 && key.length !== 32) {
    const problem = `An encryption key must have 16 or 32 bytes, not ${key.length}.`;
    throw new InputError('invalid-credential', problem);
  }
  if (!Number.isInteger(counter) || counter < 0 || counter > MAX_COUNTER) {
    const problem = `Invocation counter ${counter} is out of range. Change the encryption key.`;
    throw new MeterheadError('counter-exhausted', problem);
  }
  const nonce = new Uint8Array(SYSTEM_TITLE_SIZE + 4);
  nonce.set(required('system title', title, SYSTEM_TITLE_SIZE));
  nonce.set([counter >>> 24, counter >>> 16, counter >>> 8, counter], SYSTEM_TITLE_SIZE);
  return nonce;
}
