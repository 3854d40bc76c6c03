import { apduTypeOf, decodeApdu } from '../apdu/apdu.js';
import { toHex } from '../bytes/hex.js';

/** The system title that a protected push names its sender by, in hex. It is only a claim. */
export function senderTitleOf(push: Uint8Array): string | undefined {
  if (!apduTypeOf(push)?.startsWith('general-')) return undefined;
  try {
    const apdu = decodeApdu(push);
    const title =
      'originatorTitle' in apdu ? apdu.originatorTitle : 'systemTitle' in apdu && apdu.systemTitle;
    return title && title.length > 0 ? toHex(title) : undefined;
  } catch {
    return undefined;
  }
}
