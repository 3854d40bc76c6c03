import {
  EVERY_CLIENT,
  type SecretKind,
  type SecretStep,
  type Sharing,
  type StepState,
} from '@meterhead/contracts';
import type { Vault } from '../vault/vault.js';
import {
  activating,
  activeSecret,
  isFor,
  markOf,
  nextVersion,
  openSecret,
  pendingSecret,
  retiring,
  sealSecret,
  type KeyRing,
  type Kinship,
  type Purpose,
  type SecretVersion,
} from './key-ring.js';

/** A meter has one of each of these, whichever client changes it. */
const OF_THE_METER: readonly SecretKind[] = ['kek', 'public-key'];
const MAX_SUPERSEDED = 256;

export function stateOf(ring: KeyRing, step: SecretStep): StepState {
  if (ring.offers?.some(isFor(step))) return 'unknown';
  if (pendingSecret(ring, step)) return 'sent';
  return activeSecret(ring, step)?.rotationId === step.rotationId ? 'changed' : 'due';
}

/**
 * Stores the secret that is about to be sent. The client has just signed in with its active
 * secrets, so whatever else was pending for it never arrived. Only a signing key may have, as
 * a meter takes two of those.
 */
export function withPending(
  vault: Vault,
  ring: KeyRing,
  step: SecretStep & Sharing,
  value: Uint8Array,
  now: number,
): KeyRing {
  const { kind, rotationId, users } = step;
  const old = activeSecret(ring, step);
  const client = OF_THE_METER.includes(kind) ? (old?.client ?? EVERY_CLIENT) : step.client;
  const others = ring.secrets.filter((one) => {
    const isDisproved =
      kind !== 'kek' &&
      one.client === step.client &&
      !OF_THE_METER.includes(one.kind) &&
      one.kind !== 'signing-key';
    return one.state !== 'pending' || !(isDisproved || isFor({ client, kind })(one));
  });
  const pending: SecretVersion = {
    ...sealSecret(vault, ring.id, { client, kind, value }),
    version: nextVersion({ ...ring, secrets: others }, { client, kind }),
    state: 'pending',
    since: now,
    replaces: old?.fingerprint,
    fromShared: client !== EVERY_CLIENT && (old?.client === EVERY_CLIENT || old?.fromShared),
    rotationId,
    users,
  };
  return { ...ring, secrets: [...others, pending], kinships: kinshipsWith(ring, step) };
}

function kinshipsWith(ring: KeyRing, step: SecretStep & Sharing): Kinship[] {
  const { kind, client: leader, peers } = step;
  const known = (ring.kinships ?? []).filter((one) => one.kind !== kind || one.leader !== leader);
  const hasSame = (client: string): boolean =>
    activeSecret(ring, { client, kind })?.fingerprint === activeSecret(ring, step)?.fingerprint;
  const mayHaveSame = (client: string): boolean =>
    hasSame(client) ||
    (ring.kinships ?? []).filter(isFor({ client, kind })).some((one) => hasSame(one.leader));
  const followers = peers.filter((client) => client !== leader && mayHaveSame(client));
  return [...known, ...followers.map((client) => ({ client, kind, leader }))];
}

/** The meter has refused the change, so nothing is in doubt. */
export function withoutPending(ring: KeyRing, purpose: Purpose): KeyRing {
  const pending = pendingSecret(ring, purpose);
  return {
    ...ring,
    secrets: ring.secrets.filter((one) => one !== pending),
    offers: ring.offers?.filter((one) => !isFor(purpose)(one)),
  };
}

/** The meter holds this secret now. */
export function promoting(ring: KeyRing, secret: SecretVersion, now: number): KeyRing {
  const { client, kind, users = [] } = secret;
  const owners = [client, ...(secret.fromShared ? [EVERY_CLIENT] : [])];
  const marks = ring.secrets
    .filter(
      (one) => one.kind === kind && one.rotationId === undefined && owners.includes(one.client),
    )
    .flatMap((one) => [markOf(one), markOf({ ...one, client })]);
  const superseded = [...new Set([...(ring.superseded ?? []), ...marks])].slice(0, MAX_SUPERSEDED);

  const changed = activating({ ...ring, superseded }, secret, now);
  const hasOwn = (user: string): boolean =>
    activeSecret(changed, { client: user, kind })?.client === user;
  const sharedIsUnused = secret.fromShared === true && users.every(hasOwn);
  return sharedIsUnused ? retiring(changed, isFor({ client: EVERY_CLIENT, kind }), now) : changed;
}

/** What follows from a client having signed in with one secret. */
export function withProven(
  vault: Vault,
  ring: KeyRing,
  purpose: Purpose,
  fingerprint: string,
  now: number,
): KeyRing {
  const { client, kind } = purpose;
  const isIt = (one: SecretVersion | undefined): one is SecretVersion =>
    one?.fingerprint === fingerprint;
  const pending = ring.secrets.find(
    (one) => one.state === 'pending' && one.kind === kind && isIt(one),
  );
  let next = pending ? promoting(ring, pending, now) : ring;

  const kinships = (ring.kinships ?? []).filter(isFor(purpose));
  const own = activeSecret(next, purpose);
  const followed = kinships
    .map(({ leader }) => activeSecret(next, { client: leader, kind }))
    .find(isIt);
  if (followed && own?.fingerprint !== fingerprint) {
    const sealed = sealSecret(vault, ring.id, {
      client,
      kind,
      value: openSecret(vault, ring.id, followed),
    });
    const fromShared = own?.client === EVERY_CLIENT || own?.fromShared;
    const version = nextVersion(next, purpose);
    next = promoting(
      next,
      { ...followed, ...sealed, version, fromShared, replaces: own?.fingerprint },
      now,
    );
  }
  const settled = kinships.filter(({ leader }) => !pendingSecret(next, { client: leader, kind }));
  if (settled.length === 0) return next;
  return { ...next, kinships: next.kinships?.filter((one) => !settled.includes(one)) };
}
