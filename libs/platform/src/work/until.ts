import { setTimeout as sleep } from 'node:timers/promises';

const FIRST_PAUSE_MS = 2;
const LONGEST_PAUSE_MS = 250;

/** Asks at growing intervals until the answer is yes. Rejects when the signal aborts. */
export async function until(holds: () => Promise<boolean>, signal: AbortSignal): Promise<void> {
  for (let ms = FIRST_PAUSE_MS; !(await holds()); ms = Math.min(ms * 2, LONGEST_PAUSE_MS)) {
    await sleep(ms, undefined, { signal });
  }
}
