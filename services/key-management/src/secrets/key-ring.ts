import { EVERY_CLIENT, type Secret, type SecretKind } from '@meterhead/contracts';
import { Collection } from '@meterhead/platform';
import type { Vault } from '../vault/vault.js';

export interface SealedSecret {
  readonly client: string;
  readonly kind: SecretKind;
  readonly sealed: Uint8Array;
  readonly fingerprint: string;
}

export interface SecretVersion extends SealedSecret {
  readonly version: number;
  readonly state: 'active' | 'retired';
  /** When it entered that state. */
  readonly since: number;
}

/** Every secret of one meter, whose id it has. */
export interface KeyRing {
  readonly id: string;
  readonly secrets: readonly SecretVersion[];
}

export const keyRings = new Collection<KeyRing>('key-management.key-rings');

type Purpose = Pick<Secret, 'client' | 'kind'>;

const bindingOf = (meterId: string, { client, kind }: Purpose): string =>
  JSON.stringify([meterId, client, kind]);

export function sealSecret(vault: Vault, meterId: string, secret: Secret): SealedSecret {
  const { client, kind, value } = secret;
  const sealed = vault.seal(bindingOf(meterId, secret), value);
  return { client, kind, sealed, fingerprint: vault.fingerprint(value) };
}

export function openSecret(vault: Vault, meterId: string, secret: SealedSecret): Uint8Array {
  return vault.open(bindingOf(meterId, secret), secret.sealed);
}

/** The client's own secret of that kind, else the one that all of the meter's clients share. */
export function activeSecret(
  ring: KeyRing | undefined,
  { client, kind }: Purpose,
): SecretVersion | undefined {
  const active = ring?.secrets.filter((one) => one.kind === kind && one.state === 'active') ?? [];
  return (
    active.find((one) => one.client === client) ?? active.find((one) => one.client === EVERY_CLIENT)
  );
}

/** Makes a secret the active one for its purpose. The one before it is kept, retired. */
export function withSecret(ring: KeyRing, secret: SealedSecret, now: number): KeyRing {
  const samePurpose = ({ client, kind }: Purpose): boolean =>
    client === secret.client && kind === secret.kind;
  const versions = ring.secrets.filter(samePurpose);
  const current = versions.find(({ state }) => state === 'active');
  if (current?.fingerprint === secret.fingerprint) return ring;

  const version = Math.max(0, ...versions.map((one) => one.version)) + 1;
  const earlier = ring.secrets.map((one): SecretVersion =>
    one === current ? { ...one, state: 'retired', since: now } : one,
  );
  return { ...ring, secrets: [...earlier, { ...secret, version, state: 'active', since: now }] };
}
