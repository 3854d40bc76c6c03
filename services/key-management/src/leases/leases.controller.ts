import {
  keyCalls,
  SESSION_COUNTERS,
  type CipherKeys,
  type CounterBlock,
  type MeterClient,
  type SecretKind,
  type SessionKeys,
} from '@meterhead/contracts';
import { fromHex, MeterheadError } from '@meterhead/dlms';
import { Serves, Settings, Store } from '@meterhead/platform';
import { nodeCrypto } from '@meterhead/transport';
import { Controller } from '@nestjs/common';
import { Counters, type CounterRequest } from '../counters/counters.js';
import { activeSecret, keyRings, openSecret, type KeyRing } from '../secrets/key-ring.js';
import { keySettings } from '../settings.js';
import { Vault } from '../vault/vault.js';

/** Lends other services what they need of a meter's secrets. Signing keys stay here. */
@Controller()
export class LeasesController {
  private readonly clientTitle: Uint8Array;

  constructor(
    private readonly store: Store,
    private readonly vault: Vault,
    private readonly counters: Counters,
    settings: Settings,
  ) {
    this.clientTitle = fromHex(settings.read(keySettings).METERHEAD_SYSTEM_TITLE);
  }

  @Serves(keyCalls.leaseSessionKeys)
  async leaseSessionKeys(requests: readonly MeterClient[]): Promise<SessionKeys[]> {
    const rings = await this.ringsOf(requests);
    return Promise.all(
      requests.map(({ meterId, client }) => this.sessionKeys(rings.get(meterId), client)),
    );
  }

  @Serves(keyCalls.leasePushKeys)
  async leasePushKeys(requests: readonly MeterClient[]): Promise<CipherKeys[][]> {
    const rings = await this.ringsOf(requests);
    return requests.map(({ meterId, client }) => {
      const keys = this.cipherKeys(rings.get(meterId), client);
      return keys ? [keys] : [];
    });
  }

  @Serves(keyCalls.reserveCounters)
  reserveCounters(request: CounterRequest): Promise<CounterBlock> {
    return this.counters.reserve(request);
  }

  @Serves(keyCalls.clientTitle)
  title(): Uint8Array {
    return this.clientTitle;
  }

  @Serves(keyCalls.sign)
  async sign(request: MeterClient & { message: Uint8Array }): Promise<Uint8Array> {
    const { meterId, client, message } = request;
    const key = this.open(await this.store.get(keyRings, meterId), client, 'signing-key');
    if (key) return nodeCrypto.sign(key, message);
    throw new MeterheadError('missing-credentials', `The ${client} client has no signing key.`);
  }

  private async sessionKeys(ring: KeyRing | undefined, client: string): Promise<SessionKeys> {
    const keys = this.cipherKeys(ring, client);
    const counters =
      keys &&
      (await this.counters.take({ keyId: keys.keyId, atLeast: 0, count: SESSION_COUNTERS }));
    return {
      clientTitle: this.clientTitle,
      cipher: keys && counters && { ...keys, counters },
      password: this.open(ring, client, 'password'),
      hlsSecret: this.open(ring, client, 'hls-secret'),
      meterPublicKey: this.open(ring, client, 'public-key'),
      canSign: activeSecret(ring, { client, kind: 'signing-key' }) !== undefined,
    };
  }

  private cipherKeys(ring: KeyRing | undefined, client: string): CipherKeys | undefined {
    const secret = activeSecret(ring, { client, kind: 'ek' });
    if (!ring || !secret) return undefined;
    const ek = openSecret(this.vault, ring.id, secret);
    return { keyId: secret.fingerprint, ek, ak: this.open(ring, client, 'ak') };
  }

  private open(
    ring: KeyRing | undefined,
    client: string,
    kind: SecretKind,
  ): Uint8Array | undefined {
    const secret = activeSecret(ring, { client, kind });
    return ring && secret && openSecret(this.vault, ring.id, secret);
  }

  private ringsOf(requests: readonly MeterClient[]): Promise<Map<string, KeyRing>> {
    return this.store.getMany(keyRings, [...new Set(requests.map(({ meterId }) => meterId))]);
  }
}
