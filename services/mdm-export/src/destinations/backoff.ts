import { MINUTE_MS } from '@meterhead/cosem';

const FIRST_WAIT_MS = 250;
const LONGEST_WAIT_MS = 5 * MINUTE_MS;

/** When to try a destination again, after this many failures in a row. */
export function retryTime(failures: number): number {
  return Date.now() + Math.min(FIRST_WAIT_MS * 2 ** (failures - 1), LONGEST_WAIT_MS);
}
