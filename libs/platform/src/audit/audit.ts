import { randomUUID } from 'node:crypto';
import { topics, type AuditRecord } from '@meterhead/contracts';
import { announce } from '../bus/outbox.js';
import type { Write } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { Batcher } from '../work/batcher.js';

/** The outcome is `done` unless it is given. Nothing in it may be a secret. */
export type AuditEvent = Pick<AuditRecord, 'actor' | 'action'> &
  Partial<Pick<AuditRecord, 'outcome' | 'meters' | 'details'>>;

const METERS_PER_RECORD = 1000;

/** Writes that audit an event if, and only if, the commit that holds them happens. */
export function auditWrites(event: AuditEvent): Write[] {
  const { actor, action, outcome = 'done', details = {} } = event;
  const meters = [...new Set(event.meters)];
  const shared = { time: Date.now(), actor, action, outcome, details };
  const writes: Write[] = [];
  do {
    const record = { ...shared, id: randomUUID(), meters: meters.splice(0, METERS_PER_RECORD) };
    writes.push(announce(topics.audit, record));
  } while (meters.length > 0);
  return writes;
}

/** Audits events that have no commit of their own. */
export class Audit {
  private readonly batcher: Batcher<AuditEvent, undefined>;

  constructor(store: Store) {
    this.batcher = new Batcher(async (events) => {
      await store.commit(merged(events).flatMap(auditWrites));
      return events.map(() => undefined);
    });
  }

  /** Resolves once it is durable. Concurrent events that differ only in meters share a record. */
  record(event: AuditEvent): Promise<void> {
    return this.batcher.add(event);
  }
}

function merged(events: readonly AuditEvent[]): AuditEvent[] {
  const kinds = new Map<unknown, AuditEvent>();
  for (const event of events) {
    const { meters = [], ...kind } = event;
    const key = meters.length > 0 ? JSON.stringify(kind) : Symbol();
    kinds.set(key, { ...kind, meters: (kinds.get(key)?.meters ?? []).concat(meters) });
  }
  return [...kinds.values()];
}
