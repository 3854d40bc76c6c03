import { randomInt } from 'node:crypto';
import { SECOND_MS } from '@meterhead/cosem';
import { InputError } from '@meterhead/dlms';
import { inChunks, type Restoration, type Store } from '@meterhead/platform';
import { keyRings } from '../secrets/key-ring.js';
import { counters, FLOOR_ID } from './counters.js';

/** Taken to be more than a key uses on average: for one meter, and for each of many that share it. */
const COUNTERS_PER_SECOND = 50;
const SHARED_COUNTERS_PER_SECOND = 1;
const LEAST_JUMP = 2 ** 20;
/** So that two restores of one backup within moments of each other do not start at one place. */
const SCATTER = 2 ** 24;
const LONGEST_JUMP = 2 ** 31;
const WRITES_PER_COMMIT = 1000;

/** Moves every counter past what may have been used since the backup, also under later keys. */
export async function raiseCounters(
  store: Store,
  { takenAt, counterJump }: Restoration,
): Promise<void> {
  const seconds = Math.ceil((Date.now() - takenAt) / SECOND_MS);
  const margin = LEAST_JUMP + randomInt(SCATTER);
  const jumpFor = (meters: number): number => {
    const rate = Math.max(COUNTERS_PER_SECOND, meters * SHARED_COUNTERS_PER_SECOND);
    const jump = counterJump ?? seconds * rate;
    if (jump >= 0 && jump <= LONGEST_JUMP) return jump + margin;
    throw new InputError(
      'counters-unknown',
      "The backup is too old, or this machine's clock too far behind, to bound the invocation counters used since. Give --counter-jump.",
    );
  };

  const sharing = new Map<string, number>();
  for await (const rings of store.scan(keyRings)) {
    for (const { kind, fingerprint } of rings.flatMap(({ secrets }) => secrets)) {
      if (kind === 'ek') sharing.set(fingerprint, (sharing.get(fingerprint) ?? 0) + 1);
    }
  }
  const floor = (await store.get(counters, FLOOR_ID))?.next ?? 1;
  const next = new Map([FLOOR_ID, ...sharing.keys()].map((id) => [id, floor]));
  for await (const page of store.scan(counters)) {
    for (const counter of page) next.set(counter.id, counter.next);
  }
  for await (const some of inChunks(next, WRITES_PER_COMMIT)) {
    await store.commit(
      some.map(([id, value]) => counters.put({ id, next: value + jumpFor(sharing.get(id) ?? 1) })),
    );
  }
}
