import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { AuditRecord } from './messages.js';

/** A place in the audit log. Its hash vouches for every entry up to it. */
export interface ChainHead {
  readonly sequence: number;
  readonly hash: string;
}

export const EMPTY_CHAIN: ChainHead = { sequence: 0, hash: '0'.repeat(64) };

/** A record as the API gives it, with its time in ISO 8601. */
export interface AuditEntry extends ChainHead, Omit<AuditRecord, 'time'> {
  readonly time: string;
}

/** The head that the log has once an entry is added to it. */
export function extendChain(head: ChainHead, entry: Omit<AuditEntry, keyof ChainHead>): ChainHead {
  const { id, time, actor, action, outcome, meters } = entry;
  const sequence = head.sequence + 1;
  const details = Object.entries(entry.details).sort(([one], [other]) => (one < other ? -1 : 1));
  const fields = [head.hash, sequence, id, time, actor, action, outcome, meters, details];
  return { sequence, hash: bytesToHex(sha256(utf8ToBytes(JSON.stringify(fields)))) };
}
