import { isIPv6 } from 'node:net';
import type { Intake } from './intake.js';
import type { SourceLimits } from './source-limits.js';

/** What the TCP and the UDP listener share. */
export interface Listening {
  readonly intake: Intake;
  readonly limits: SourceLimits;
  readonly idleMs: number;
  /** The longest wait for the next part of a push. */
  readonly gapMs: number;
}

export const senderName = (address: string, port: number): string =>
  `${isIPv6(address) ? `[${address}]` : address}:${port}`;
