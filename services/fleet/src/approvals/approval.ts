import type { Identity } from '@meterhead/contracts';
import type { Failure } from '@meterhead/dlms';
import { z } from 'zod';

export const APPROVAL_STATES = ['pending', 'approved', 'rejected', 'expired', 'cancelled'] as const;

export type ApprovalState = (typeof APPROVAL_STATES)[number];

/** What a batch that is held for a second person carries. */
export interface Approval {
  readonly state: ApprovalState;
  /** Null if a service asked for it on its own account. */
  readonly requester: Identity | null;
  readonly meters: number;
  /** Why it is held. */
  readonly reason: string;
  readonly decidedBy: string | null;
  readonly note: string | null;
}

export const approvalSummary = z.object({
  state: z.enum(APPROVAL_STATES),
  meters: z.int(),
  reason: z.string(),
  decidedBy: z.string().nullable(),
  note: z.string().nullable(),
});

export interface Ending {
  readonly state: 'failed' | 'expired' | 'cancelled';
  readonly error: Failure | null;
}

/** How the jobs of a batch end if it was not approved. */
export function endingOf({ state, decidedBy, note }: Approval): Ending | undefined {
  if (state === 'cancelled') return { state, error: null };
  if (state === 'expired') {
    const message = 'The deadline passed before anyone approved it.';
    return { state, error: { code: 'approval-expired', message, retryable: false } };
  }
  if (state !== 'rejected') return undefined;
  const message = `Rejected by ${decidedBy ?? 'nobody'}${note ? `: ${note}` : '.'}`;
  return { state: 'failed', error: { code: 'approval-rejected', message, retryable: false } };
}
