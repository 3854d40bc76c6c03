import { encodeApdu, type ApduOf } from '../apdu/apdu.js';
import { LONG_CONFIRMED } from '../apdu/fields.js';
import type { Data } from '../axdr/data.js';
import { splitBytes } from '../bytes/arrays.js';
import { InputError } from '../errors.js';
import { protect, type ProtectOptions } from '../security/protect.js';

export interface Push {
  readonly body: Data;
  readonly longInvokeId: number;
  /** The 12 bytes of a COSEM date-time. */
  readonly dateTime?: Uint8Array;
  /** Ask the receiver for a data-notification-confirm. */
  readonly confirmed?: boolean;
  readonly protection?: ProtectOptions;
  /** If the APDU is longer, it is streamed as general-block-transfer blocks of this many bytes. */
  readonly blockSize?: number;
}

/** A data-notification, as the APDUs to send. */
export function buildPush(push: Push): Uint8Array[] {
  const { body, dateTime, protection, blockSize = Infinity } = push;
  if (!(blockSize >= 1)) throw new InputError('invalid-option', 'A block holds at least a byte.');
  const longInvokeId = (push.longInvokeId | (push.confirmed ? LONG_CONFIRMED : 0)) >>> 0;
  const plain = encodeApdu({ type: 'data-notification', longInvokeId, dateTime, body });
  const apdu = protection ? protect(plain, protection) : plain;
  if (apdu.length <= blockSize) return [apdu];
  return splitBytes(apdu, blockSize).map((bytes, index, { length }) => {
    const last = index === length - 1;
    const block = { last, streaming: !last, window: 0, number: index + 1, acknowledged: 0, bytes };
    return encodeApdu({ type: 'general-block-transfer', ...block });
  });
}

/** Many one-way meters set this bit too, so confirm only where the meter is set up to listen. */
export const asksForConfirmation = (notification: ApduOf<'data-notification'>): boolean =>
  (notification.longInvokeId & LONG_CONFIRMED) !== 0;

/** The plain confirmation of a push. Protect it as the push was. */
export function confirmPush({ longInvokeId, dateTime }: ApduOf<'data-notification'>): Uint8Array {
  return encodeApdu({ type: 'data-notification-confirm', longInvokeId, dateTime });
}
