import { defineCall } from '../call.js';

export interface PendingMeter {
  /** It becomes the meter's id. */
  readonly serialNumber: string;
  readonly profile: string;
  readonly timeZone: string;
}

/** Lists meters that have announced themselves. It changes no meter that is already known. */
export const registerPending = defineCall<readonly PendingMeter[], null>({
  service: 'fleet',
  name: 'register-pending',
  callers: ['push-ingestion'],
});

/** The detail that marks the event of a push whose authentication tag was right. */
export const AUTHENTICATED = 'authenticated';
