import { setImmediate as nextTurn } from 'node:timers/promises';

const BUSY_TURN_MS = 15;
const SESSIONS_PER_ROUND = 32;

/** So many may run however busy other work keeps the process. */
const ALWAYS_ALLOWED = 24;

/**
 * How many more sessions the processor has time for. Once it is busy, more of them finish no
 * sooner. They only lengthen each turn of the event loop, and with it the wait of an urgent job.
 */
export async function headroom(running: number): Promise<number> {
  const started = performance.now();
  await nextTurn();
  const isBusy = performance.now() - started > BUSY_TURN_MS;
  return isBusy ? Math.max(ALWAYS_ALLOWED - running, 0) : SESSIONS_PER_ROUND;
}
