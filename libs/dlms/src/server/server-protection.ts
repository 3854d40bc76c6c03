import { equalBytes, NO_BYTES } from '../bytes/arrays.js';
import type { CryptoProvider } from '../security/crypto-provider.js';
import { protect } from '../security/protect.js';
import { SecurityError } from '../security/security-error.js';
import { signApdu } from '../security/signing.js';
import { MAX_COUNTER, meetsPolicy, policyOf } from '../security/suite.js';
import { unprotect, type Unprotected } from '../security/unprotect.js';
import type { AssociationSettings, LogicalDevice, ServerSecurity } from './logical-device.js';
import { Refusal } from './refusal.js';

/** The client, as its association request described it. */
export interface Peer {
  readonly title: Uint8Array | undefined;
  readonly dedicatedKey?: Uint8Array;
}

/** Protection for one request and its reply, under the keys that held when the request came. */
export class ServerProtection {
  readonly security: ServerSecurity | undefined;

  constructor(
    readonly crypto: CryptoProvider,
    readonly device: LogicalDevice,
    readonly settings: AssociationSettings,
  ) {
    const live = settings.security;
    if (!live) return;
    const { suite, policy, ek, ak, kek, counters, signing } = live;
    this.security = { suite, policy, ek, ak, kek, counters, signing };
  }

  /** Deciphers a request, and refuses it if it is too weakly protected or a replay. */
  open(wire: Uint8Array, peer: Peer): Unprotected {
    const request = this.decipher(wire, peer);
    const { title, missing, protection, transaction } = request;
    const recipient = transaction?.recipientTitle;
    const fromOther = title && peer.title && !equalBytes(title, peer.title);
    const toOther = recipient?.length && !equalBytes(recipient, this.device.systemTitle);
    if (missing || fromOther || toOther) throw new Refusal('deciphering-error');
    if (!meetsPolicy(protection, this.security?.policy ?? 'none')) {
      throw new Refusal('operation-not-possible');
    }
    if (policyOf(protection) !== 'none') this.acceptCounter(request, peer);
    return request;
  }

  /** Protects a reply in the way that its request was protected. */
  async protect(plain: Uint8Array, request: Unprotected, peer: Peer): Promise<Uint8Array> {
    const { crypto, security } = this;
    const { systemTitle: title, signer } = this.device;
    const transaction = request.transaction && {
      transactionId: request.transaction.transactionId,
      originatorTitle: title,
      recipientTitle: request.transaction.originatorTitle,
      dateTime: request.transaction.dateTime,
      otherInformation: NO_BYTES,
    };
    const signs = request.protection.signed && transaction && signer;
    const content = signs ? await signApdu(plain, transaction, signer) : plain;
    const policy = policyOf(request.protection);
    if (!security || policy === 'none') return content;
    const dedicatedKey = request.keyName === 'dedicatedKey' ? peer.dedicatedKey : undefined;
    const form = { policy, ciphering: request.ciphering, dedicatedKey, transaction };
    const counter = security.counters.next++;
    return protect(content, { ...security, ...form, crypto, title, counter });
  }

  private decipher(wire: Uint8Array, { title, dedicatedKey }: Peer): Unprotected {
    const sender = { senderTitle: title, senderPublicKey: this.settings.clientPublicKey };
    try {
      return unprotect(wire, { ...this.security, ...sender, crypto: this.crypto, dedicatedKey });
    } catch (error) {
      throw error instanceof SecurityError ? new Refusal('deciphering-error') : error;
    }
  }

  private acceptCounter({ keyName, title, counter }: Unprotected, peer: Peer): void {
    if (!this.security || !title || counter === undefined) return;
    const { counters, ek } = this.security;
    const key = keyName === 'dedicatedKey' ? peer.dedicatedKey : ek;
    if (key && keyName !== 'kek') this.device.onNonce?.({ key, title, counter });
    if (counters.received !== undefined && counter <= counters.received) {
      throw new Refusal('invocation-counter-error', Math.min(counters.received + 1, MAX_COUNTER));
    }
    counters.received = counter;
  }
}
