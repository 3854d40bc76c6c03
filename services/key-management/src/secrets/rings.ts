import {
  auditWrites,
  type AuditEvent,
  Batcher,
  retryOnConflict,
  Store,
  type Write,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { keyRings, type KeyRing } from './key-ring.js';

export const emptyRing = (id: string): KeyRing => ({ id, secrets: [] });

/** Reads and changes one meter's secrets. */
@Injectable()
export class Rings {
  private readonly reads = new Batcher(async (ids: string[]) => {
    const found = await this.store.getMany(keyRings, [...new Set(ids)]);
    return ids.map((id) => found.get(id));
  });

  constructor(private readonly store: Store) {}

  async of(meterId: string): Promise<KeyRing> {
    return (await this.reads.add(meterId)) ?? emptyRing(meterId);
  }

  /** The ring as it is durably stored. If it changes, the event is audited and `writes` are made. */
  change(
    meterId: string,
    change: (ring: KeyRing) => KeyRing,
    event?: AuditEvent,
    writes: readonly Write[] = [],
  ): Promise<KeyRing> {
    return retryOnConflict(async () => {
      const stored = await this.reads.add(meterId);
      const before = stored ?? emptyRing(meterId);
      const ring = change(before);
      if (ring === before) return ring;
      const audited = event ? auditWrites(event) : [];
      await this.store.commit([keyRings.save(ring, stored), ...audited, ...writes]);
      return ring;
    });
  }
}
