import { createHmac, hkdfSync, randomBytes } from 'node:crypto';
import { MeterheadError } from '@meterhead/dlms';
import {
  Collection,
  retryOnConflict,
  SettingError,
  Settings,
  type Store,
} from '@meterhead/platform';
import { rootKeyOf } from './root-key.js';
import { seal, SEALING_KEY_BYTES, unseal } from './sealing.js';

/** The key that seals the secrets, itself sealed by the root key. */
interface DataKey {
  readonly id: string;
  readonly sealed: Uint8Array;
}

export const dataKeys = new Collection<DataKey>('key-management.data-keys');

const DATA_KEY_ID = 'data-key';
const FINGERPRINT_BYTES = 16;

/** Seals and opens secrets. A binding names the meter and purpose, so none can be moved. */
export class Vault {
  private readonly sealingKey: Uint8Array;
  private readonly fingerprintKey: Uint8Array;

  constructor(dataKey: Uint8Array) {
    const derive = (purpose: string): Uint8Array =>
      new Uint8Array(hkdfSync('sha256', dataKey, '', purpose, SEALING_KEY_BYTES));
    this.sealingKey = derive('sealing');
    this.fingerprintKey = derive('fingerprints');
  }

  static async unlock(settings: Settings, store: Store): Promise<Vault> {
    const root = rootKeyOf(settings);
    const { sealed } = await retryOnConflict(async () => {
      const stored = await store.get(dataKeys, DATA_KEY_ID);
      if (stored) return stored;
      const fresh = seal(root.key, DATA_KEY_ID, randomBytes(SEALING_KEY_BYTES));
      const created = dataKeys.save({ id: DATA_KEY_ID, sealed: fresh }, undefined);
      await store.commit([created]);
      return created.document;
    });
    const dataKey = unseal(root.key, DATA_KEY_ID, sealed);
    if (dataKey) return new Vault(dataKey);
    throw new SettingError(root.setting, 'wrong root key: the stored keys are under another.');
  }

  seal(binding: string, value: Uint8Array): Uint8Array {
    return seal(this.sealingKey, binding, value);
  }

  open(binding: string, sealed: Uint8Array): Uint8Array {
    const value = unseal(this.sealingKey, binding, sealed);
    if (value) return value;
    throw new MeterheadError('secret-damaged', `The stored secret ${binding} has been altered.`);
  }

  /** The same for equal secrets, and useless for guessing one. */
  fingerprint(value: Uint8Array): string {
    const digest = createHmac('sha256', this.fingerprintKey).update(value).digest();
    return digest.toString('base64url', 0, FINGERPRINT_BYTES);
  }
}
