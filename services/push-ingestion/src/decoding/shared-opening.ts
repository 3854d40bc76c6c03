import type { RawPush } from '@meterhead/contracts';
import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Rejection } from '../quarantine/quarantine.js';
import { Opener, type OpenedPush } from './opener.js';

type Opening = OpenedPush | Rejection;

const MAX_KEPT = 4000;
const KEPT_MS = 2000;

/**
 * A new push is opened to be confirmed, and to be decoded. Where one replica does both, the second
 * takes over what the first has found.
 */
@Injectable()
export class SharedOpening {
  private readonly kept = new LRUCache<string, { batch: Promise<Opening[]>; index: number }>({
    max: MAX_KEPT,
    ttl: KEPT_MS,
  });

  constructor(private readonly opener: Opener) {}

  /** One result for each push, in order. */
  async open(pushes: readonly RawPush[]): Promise<Opening[]> {
    const earlier = pushes.map(({ id }) => this.kept.get(id));
    const fresh = pushes.filter((_, index) => !earlier[index]);
    const batch = fresh.length > 0 ? this.opener.open(fresh) : Promise.resolve([]);
    for (const { id } of pushes) this.kept.delete(id);
    for (const [index, { id }] of fresh.entries()) this.kept.set(id, { batch, index });

    let next = 0;
    const places = earlier.map((place) => place ?? { batch, index: next++ });
    const found = await Promise.all(places.map(async (place) => (await place.batch)[place.index]));
    return found.filter((opening) => opening !== undefined);
  }
}
