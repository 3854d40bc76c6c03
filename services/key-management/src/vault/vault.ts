import { createHmac, hkdfSync } from 'node:crypto';
import { MeterheadError } from '@meterhead/dlms';
import { seal, SEALING_KEY_BYTES, unseal } from './sealing.js';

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
