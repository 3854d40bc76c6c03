import { setTimeout as sleep } from 'node:timers/promises';

const LONGEST_PAUSE_MS = 500;

/** Resolves to the first truthy result of `check`. Until the timeout, throwing counts as not yet. */
export async function waitFor(check, timeoutMs = 45_000) {
  const deadline = Date.now() + timeoutMs;
  for (let pause = 10; ; pause = Math.min(pause * 1.5, LONGEST_PAUSE_MS)) {
    try {
      const result = await check();
      if (result) return result;
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    if (Date.now() > deadline + LONGEST_PAUSE_MS) throw new Error(`Timed out waiting for ${check}`);
    await sleep(pause);
  }
}
