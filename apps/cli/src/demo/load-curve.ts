import type { Reading } from '../tables.js';

const BARS = '▁▂▃▄▅▆▇█';
const WIDTH = 48;

/** A line of bars for a meter's first quantity in watts or watt-hours. A picture, not a bill. */
export function loadCurve(readings: readonly (Reading & { readonly kind: string })[]): string {
  const first = readings.find(({ unit }) => unit === 'Wh' || unit === 'W');
  const values = readings
    .filter(({ obis }) => obis === first?.obis)
    .map(({ value }) => Number(value));
  const used =
    first?.kind === 'cumulative'
      ? values.slice(1).map((total, n) => total - (values[n] ?? 0))
      : values;
  const bars = Array.from(
    { length: WIDTH },
    (_, bar) => used[Math.floor((bar * used.length) / WIDTH)] ?? 0,
  );
  const most = Math.max(...bars, 1);
  return bars.map((amount) => BARS[Math.round((amount / most) * (BARS.length - 1))]).join('');
}
