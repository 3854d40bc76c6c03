import { setTimeout as sleep } from 'node:timers/promises';
import { failureOf, MeterheadError } from '@meterhead/dlms';
import { OutageError } from '../errors.js';
import type { Logger } from '../logger.js';

const FIRST_DELAY_MS = 50;
const LONGEST_DELAY_MS = 5000;

/** Spaces out the attempts at something that is failing, and logs a run of failures once. */
export class Backoff {
  private failures = 0;
  private loggedCode: string | undefined;

  constructor(
    private readonly name: string,
    private readonly logger: Logger,
  ) {}

  /** Returns how many milliseconds to wait. */
  failed(error: unknown): number {
    const { code, message } = failureOf(error);
    // Losing one race for a document is routine.
    const routine = code === 'conflict' && this.failures === 0;
    if (code !== this.loggedCode && !routine && !(error instanceof OutageError)) {
      const err = error instanceof MeterheadError ? undefined : error;
      this.logger.warn({ code, err }, `${this.name} failed and will be retried. ${message}`);
      this.loggedCode = code;
    }
    const delay = Math.min(FIRST_DELAY_MS * 2 ** this.failures++, LONGEST_DELAY_MS);
    return delay / 2 + (Math.random() * delay) / 2;
  }

  succeeded(): void {
    if (this.loggedCode !== undefined) this.logger.info(`${this.name} works again.`);
    this.failures = 0;
    this.loggedCode = undefined;
  }
}

export interface RetryOptions {
  readonly name: string;
  readonly logger: Logger;
  readonly signal?: AbortSignal;
}

/** Repeats a step for as long as it fails with a retryable error, or until the signal aborts. */
export async function retryWhileRetryable<T>(
  { name, logger, signal }: RetryOptions,
  step: () => Promise<T>,
): Promise<T> {
  const backoff = new Backoff(name, logger);
  for (;;) {
    try {
      const result = await step();
      backoff.succeeded();
      return result;
    } catch (error) {
      if (!failureOf(error).retryable) throw error;
      await sleep(backoff.failed(error), undefined, { signal });
    }
  }
}
