import type { Reading } from '../tables.js';

const BARS = '▁▂▃▄▅▆▇█';

/** A line of bars for the energy used between the readings of one register. A picture, not a bill. */
export function loadCurve(register: readonly Reading[]): string {
  const totals = register.map(({ value }) => Number(value));
  const used = totals.slice(1).map((total, index) => total - (totals[index] ?? total));
  const most = Math.max(...used, 1);
  return used.map((amount) => BARS[Math.round((amount / most) * (BARS.length - 1))]).join('');
}
