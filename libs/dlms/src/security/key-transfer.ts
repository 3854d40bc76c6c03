import { data, type Data } from '../axdr/data.js';
import { asBytes, asItems, asNumber, UnexpectedDataError } from '../axdr/expect.js';
import type { CryptoProvider } from './crypto-provider.js';
import { SecurityError } from './security-error.js';
import { required } from './suite.js';

/** The global keys, each at the index of its key_id in the Security setup class. */
export const GLOBAL_KEYS = ['ek', 'broadcastKey', 'ak', 'kek'] as const;

export type GlobalKey = (typeof GLOBAL_KEYS)[number];
export type GlobalKeys = Partial<Record<GlobalKey, Uint8Array>>;

export function keyEntry(name: GlobalKey, bytes: Uint8Array): Data {
  return data.structure(data.enum(GLOBAL_KEYS.indexOf(name)), data.octetString(bytes));
}

export function readKeyEntries(list: Data | undefined): { name: GlobalKey; bytes: Uint8Array }[] {
  return asItems(list).map((entry) => {
    const [id, bytes] = asItems(entry);
    const name = GLOBAL_KEYS[asNumber(id)];
    if (!name) throw new UnexpectedDataError('a key id from 0 to 3', id);
    return { name, bytes: asBytes(bytes) };
  });
}

/** The parameter of key_transfer: each new key wrapped under the meter's present master key. */
export function keyTransferParameter(
  crypto: CryptoProvider,
  kek: Uint8Array,
  keys: GlobalKeys,
): Data {
  required('master key', kek, kek.length > 16 ? 32 : 16);
  const entries = GLOBAL_KEYS.flatMap((name) => {
    const key = keys[name];
    if (!key) return [];
    return keyEntry(name, crypto.wrapKey(kek, required('new key', key, key.length > 16 ? 32 : 16)));
  });
  return data.array(entries);
}

/** The meter's half. If one key does not unwrap it throws, so that none is changed. */
export function readKeyTransfer(
  crypto: CryptoProvider,
  kek: Uint8Array,
  parameter: Data | undefined,
): GlobalKeys {
  const keys: GlobalKeys = {};
  for (const { name, bytes } of readKeyEntries(parameter)) {
    const key = crypto.unwrapKey(kek, bytes);
    if (!key) {
      throw new SecurityError('key-unwrap-failed', `The new ${name} is under another master key.`);
    }
    keys[name] = key;
  }
  return keys;
}
