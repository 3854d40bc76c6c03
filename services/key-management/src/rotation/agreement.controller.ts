import {
  rotationCalls,
  type AgreementStep,
  type InputOf,
  type SecretKind,
} from '@meterhead/contracts';
import {
  agreeOnKey,
  equalBytes,
  fromHex,
  localSigner,
  MeterheadError,
  newKeyShare,
  type GlobalKey,
} from '@meterhead/dlms';
import { Serves, Settings } from '@meterhead/platform';
import { nodeCrypto } from '@meterhead/transport';
import { Controller } from '@nestjs/common';
import { keyUse } from '../audit.js';
import { promoting, withoutPending, withPending } from '../secrets/changes.js';
import {
  activeSecret,
  isFor,
  openSecret,
  pendingSecret,
  requireActive,
  type KeyRing,
} from '../secrets/key-ring.js';
import { Rings } from '../secrets/rings.js';
import { keySettings } from '../settings.js';
import { Vault } from '../vault/vault.js';

const bindingOf = ({ meterId, client, kind }: AgreementStep): string =>
  JSON.stringify([meterId, client, kind, 'ephemeral']);

/** Key agreement (KSMW 3.5.3.2). Whichever replica gets the meter's answer can derive the key. */
@Controller()
export class AgreementController {
  private readonly clientTitle: Uint8Array;

  constructor(
    private readonly rings: Rings,
    private readonly vault: Vault,
    settings: Settings,
  ) {
    this.clientTitle = fromHex(settings.read(keySettings).METERHEAD_SYSTEM_TITLE);
  }

  @Serves(rotationCalls.offerKey)
  async offer(step: AgreementStep): Promise<Uint8Array> {
    const { meterId, client, kind, by } = step;
    const held = await this.rings.of(meterId);
    const party = {
      crypto: nodeCrypto,
      signer: localSigner(nodeCrypto, this.open(held, by, 'signing-key')),
      peerPublicKey: this.open(held, by, 'public-key'),
    };
    const { privateKey, share } = await newKeyShare(party, agreeable(held, step));
    const offer = { client, kind, share, sealedKey: this.vault.seal(bindingOf(step), privateKey) };
    await this.rings.change(
      meterId,
      (ring) => ({
        ...ring,
        offers: [...(ring.offers ?? []).filter((one) => !isFor(step)(one)), offer],
      }),
      keyUse('offer', step),
    );
    return share;
  }

  @Serves(rotationCalls.agreeKey)
  async agree(step: InputOf<typeof rotationCalls.agreeKey>): Promise<null> {
    const { meterId, by, ours, theirs, serverTitle } = step;
    await this.rings.change(
      meterId,
      (ring) => {
        const offer = ring.offers?.find((one) => isFor(step)(one) && equalBytes(one.share, ours));
        if (!offer) {
          throw new MeterheadError('offer-outdated', 'Another key agreement has begun.', {
            retryable: true,
          });
        }
        const peerPublicKey = this.open(ring, by, 'public-key');
        const party = {
          crypto: nodeCrypto,
          peerPublicKey,
          clientTitle: this.clientTitle,
          serverTitle,
        };
        const privateKey = this.vault.open(bindingOf(step), offer.sealedKey);
        const key = agreeOnKey(party, agreeable(ring, step), privateKey, theirs);

        const staged = withPending(this.vault, withoutPending(ring, step), step, key, Date.now());
        // Any other key waits until its client has signed in with it.
        const master = step.kind === 'kek' ? pendingSecret(staged, step) : undefined;
        return master ? promoting(staged, master, Date.now()) : staged;
      },
      keyUse('agree', step),
    );
    return null;
  }

  private open(ring: KeyRing, client: string, kind: SecretKind): Uint8Array {
    return openSecret(this.vault, ring.id, requireActive(ring, { client, kind }));
  }
}

/** Refuses a key that the agreeing client signs in with: a lost answer would lock it out for good. */
function agreeable(ring: KeyRing, { client, kind, by }: AgreementStep): GlobalKey {
  if (kind === 'kek') return kind;
  const [target, own] = [client, by].map((name) => activeSecret(ring, { client: name, kind }));
  if ((kind === 'ek' || kind === 'ak') && target?.fingerprint !== own?.fingerprint) return kind;
  const danger = `The ${client} client has the same ${kind} as the ${by} client, which a lost answer could lock out.`;
  throw new MeterheadError('agreement-unsafe', `${danger} Rotate by transfer first.`);
}
