import {
  EMPTY_CHAIN,
  extendChain,
  type AuditEntry,
  type AuditRecord,
  type ChainHead,
} from '@meterhead/contracts';
import { isoTime } from '@meterhead/cosem';
import { Collection, retryOnConflict, Store, type Write } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';

/** Under the id of its record, so that a redelivered record is known. */
export const auditEntries = new Collection<AuditEntry>('fleet.audit-entries', {
  inOrder: ['sequence'],
});

export const auditHeads = new Collection<ChainHead & { id: string }>('fleet.audit-head');

const HEAD = 'head';

/** Every append moves the one head by compare-and-set, so replicas cannot fork the chain. */
@Injectable()
export class AuditLog {
  constructor(private readonly store: Store) {}

  async head(): Promise<ChainHead> {
    const { sequence, hash } = (await this.store.get(auditHeads, HEAD)) ?? EMPTY_CHAIN;
    return { sequence, hash };
  }

  append(records: readonly AuditRecord[]): Promise<void> {
    const distinct = new Map(records.map((record) => [record.id, record]));
    return retryOnConflict(async () => {
      const stored = await this.store.get(auditHeads, HEAD);
      const known = await this.store.getMany(auditEntries, [...distinct.keys()]);
      let head: ChainHead = stored ?? EMPTY_CHAIN;
      const writes: Write[] = [];
      for (const record of distinct.values()) {
        if (known.has(record.id)) continue;
        const entry = { ...record, time: isoTime(record.time) };
        head = extendChain(head, entry);
        writes.push(auditEntries.save({ ...entry, ...head }, undefined));
      }
      if (writes.length === 0) return;
      await this.store.commit([auditHeads.save({ id: HEAD, ...head }, stored), ...writes]);
    });
  }
}
