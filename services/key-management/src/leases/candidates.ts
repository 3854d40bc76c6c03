import type { SecretKind } from '@meterhead/contracts';
import {
  activeSecret,
  pendingSecret,
  versionOf,
  type KeyRing,
  type SecretVersion,
} from '../secrets/key-ring.js';

/** One secret of each kind that a client has. */
export type Held = Readonly<Partial<Record<SecretKind, SecretVersion>>>;

const SESSION_KINDS: readonly SecretKind[] = [
  'ek',
  'ak',
  'password',
  'hls-secret',
  'signing-key',
  'public-key',
];
const CIPHER_KINDS: readonly SecretKind[] = ['ek', 'ak'];

/** Each costs a failed attempt, and meters lock out a client that keeps failing. */
const MAX_CANDIDATES = 4;

function heldBy(
  ring: KeyRing,
  client: string,
  kinds: readonly SecretKind[],
  find: typeof activeSecret,
): Held {
  const found = kinds.flatMap((kind) => find(ring, { client, kind }) ?? []);
  return Object.fromEntries(found.map((secret) => [secret.kind, secret]));
}

function distinct(sets: readonly Held[]): Held[] {
  const idOf = (held: Held): string => SESSION_KINDS.map((kind) => held[kind]?.fingerprint).join();
  return [...new Map(sets.map((held) => [idOf(held), held])).values()];
}

function inDoubt(
  ring: KeyRing,
  client: string,
  kinds: readonly SecretKind[],
): { pending: Held[]; active: Held; followed: Held[] } {
  const active = heldBy(ring, client, kinds, activeSecret);
  const pending = Object.values(heldBy(ring, client, kinds, pendingSecret));
  const kinships = (ring.kinships ?? []).filter(
    (one) => one.client === client && kinds.includes(one.kind),
  );
  const followed = [...new Set(kinships.map(({ leader }) => leader))].flatMap((leader) => {
    const shared = kinships.filter((one) => one.leader === leader).map(({ kind }) => kind);
    const settled = { ...active, ...heldBy(ring, leader, shared, activeSecret) };
    return [settled, { ...settled, ...heldBy(ring, leader, shared, pendingSecret) }];
  });
  const changes = pending.map((one) => ({ [one.kind]: one }));
  // The meter's own key changes through another client, so it may be pending beside one of ours.
  if (changes.length > 1) changes.push(Object.fromEntries(pending.map((one) => [one.kind, one])));
  return { active, followed, pending: changes.map((change) => ({ ...active, ...change })) };
}

/** What a client may have to sign in with. A secret that has been sent has most likely arrived. */
export function sessionCandidates(ring: KeyRing, client: string): [Held, ...Held[]] {
  const { pending, active, followed } = inDoubt(ring, client, SESSION_KINDS);
  const [first = active, ...others] = distinct([...pending, active, ...followed]);
  return [first, ...others.slice(0, MAX_CANDIDATES - 1)];
}

/** The secrets that led up to an active one, as far as they are kept, and when each was replaced. */
function* forebearsOf(ring: KeyRing, active: SecretVersion): Generator<[SecretVersion, number]> {
  let newer = active;
  for (let steps = ring.secrets.length; steps > 0; steps--) {
    const older = versionOf(ring, newer.kind, newer.replaces);
    if (!older) return;
    yield [older, newer === active ? active.since : older.since];
    newer = older;
  }
}

/** What a push may be under: the keys in use or in doubt, and those replaced since `since`. */
export function pushCandidates(ring: KeyRing, client: string, since: number): Held[] {
  const { pending, active, followed } = inDoubt(ring, client, CIPHER_KINDS);
  const replaced = Object.values(active)
    .flatMap((one) => [...forebearsOf(ring, one)])
    .filter(([, at]) => at > since)
    .sort(([, one], [, other]) => other - one);
  const former: Held[] = [];
  for (const [older] of replaced)
    former.push({ ...(former.at(-1) ?? active), [older.kind]: older });
  const all = [active, ...pending, ...followed, ...former];
  return all.length === 1 ? all : distinct(all);
}
