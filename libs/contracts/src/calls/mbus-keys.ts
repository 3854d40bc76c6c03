import { defineCall } from '../call.js';

export interface MbusKey {
  readonly key: Uint8Array;
  /** The same under the submeter's default key, if that is stored. */
  readonly forTransfer?: Uint8Array;
}

/** The key for the submeter on one of a meter's M-Bus channels. Its default key is not lent. */
export const leaseMbusKey = defineCall<{ meterId: string; channel: number }, MbusKey>({
  service: 'key-management',
  name: 'lease-mbus-key',
  callers: ['connectivity'],
});
