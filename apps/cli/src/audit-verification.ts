import { EMPTY_CHAIN, extendChain, type AuditEntry, type ChainHead } from '@meterhead/contracts';
import { MeterheadError } from '@meterhead/dlms';

const broken = (problem: string): MeterheadError =>
  new MeterheadError('audit-broken', `The audit log has been changed: ${problem}.`);

/**
 * Recomputes the chain, so that the head-end's word is not taken for it.
 * @param anchors Heads that the log must still pass through.
 * @param from The entry to begin with, if it is an anchor and not the first.
 */
export async function verifyChain(
  entries: Iterable<AuditEntry> | AsyncIterable<AuditEntry>,
  anchors: readonly ChainHead[],
  from = 0,
): Promise<ChainHead> {
  let head = EMPTY_CHAIN;
  for await (const entry of entries) {
    const isStart = head === EMPTY_CHAIN && from > 0;
    head = isStart ? { sequence: from, hash: entry.hash } : extendChain(head, entry);
    const { sequence, hash } = head;
    if (entry.sequence > sequence) throw broken(`entry ${sequence} is missing`);
    if (entry.sequence < sequence) throw broken(`there are two entries ${entry.sequence}`);
    if (entry.hash !== hash) throw broken(`entry ${sequence} does not match its hash`);
    if (anchors.some((anchor) => anchor.sequence === sequence && anchor.hash !== hash)) {
      throw broken(`entries up to ${sequence} have been rewritten`);
    }
  }
  const beyond = anchors.find(({ sequence }) => sequence > head.sequence);
  if (beyond) throw broken(`it ends before entry ${beyond.sequence}, which it once had`);
  return head;
}
