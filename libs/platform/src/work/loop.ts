import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Logger } from '../logger.js';
import { withinTrace } from '../telemetry/tracing.js';
import { Backoff } from './retry.js';

export interface LoopOptions {
  readonly name: string;
  /** The rest between steps when nothing wakes the loop. */
  readonly intervalMs: number | (() => number);
  readonly logger: Logger;
  /** Resolves to true if there is more to do at once. The signal aborts on `stop`. */
  readonly step: (signal: AbortSignal) => Promise<boolean>;
}

export interface Loop {
  /** Runs a step as soon as the current one, if any, has ended. */
  wake(): void;
  /** Resolves once the current step has ended. */
  stop(): Promise<void>;
}

/** Background work, one step at a time, starting now. A step that throws is retried. */
export function startLoop({ name, intervalMs, logger, step }: LoopOptions): Loop {
  const stopping = new AbortController();
  const backoff = new Backoff(name, logger);
  let wakes = 0;
  let resting: { readonly wakeable: boolean; readonly end: () => void } | undefined;

  async function rest(ms: number, wakeable: boolean): Promise<void> {
    if (stopping.signal.aborted) return;
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((end) => {
      resting = { wakeable, end };
      timer = setTimeout(end, ms);
    });
    clearTimeout(timer);
    resting = undefined;
  }

  async function runStep(): Promise<void> {
    const wakesBefore = wakes;
    try {
      const more = await step(stopping.signal);
      backoff.succeeded();
      if (more || wakes !== wakesBefore) return;
      await rest(typeof intervalMs === 'number' ? intervalMs : intervalMs(), true);
    } catch (error) {
      if (!stopping.signal.aborted) await rest(backoff.failed(error), false);
    }
  }

  async function run(): Promise<void> {
    // Yielding before each step keeps a busy loop from starving sockets and timers.
    await nextTurn();
    while (!stopping.signal.aborted) {
      await runStep();
      await nextTurn();
    }
  }

  const running = withinTrace(undefined, run);
  return {
    wake() {
      wakes++;
      if (resting?.wakeable) resting.end();
    },
    stop() {
      stopping.abort();
      resting?.end();
      return running;
    },
  };
}
