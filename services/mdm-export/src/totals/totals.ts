import {
  addLocalDays,
  addLocalMonths,
  HOUR_MS,
  isoTime,
  SECOND_MS,
  startOfLocalDay,
  startOfLocalMonth,
  wallTimeAt,
} from '@meterhead/cosem';
import Big from 'big.js';
import { z } from 'zod';
import type { Exported } from '../exports/records.js';

export const totalSchema = z.object({
  start: z.iso.datetime(),
  end: z.iso.datetime(),
  obis: z.string(),
  value: z.string(),
  unit: z.string(),
  complete: z.boolean().describe('Whether the amounts cover the period exactly.'),
  coveredSeconds: z.int(),
  quality: z.array(z.string()).describe('Every flag of its amounts.'),
});

export type Total = z.output<typeof totalSchema>;

/** The local hour, day or month that holds an instant. */
export const PERIODS = {
  hour(time, zone) {
    const start = time - (wallTimeAt(time, zone) % HOUR_MS);
    return [start, start + HOUR_MS];
  },
  day(time, zone) {
    const start = startOfLocalDay(time, zone);
    // Where the change skips midnight, a day begins at one o'clock and the next does not.
    return [start, startOfLocalDay(addLocalDays(start, 1, zone), zone)];
  },
  month(time, zone) {
    const start = startOfLocalMonth(time, zone);
    return [start, startOfLocalMonth(addLocalMonths(start, 1, zone), zone)];
  },
} satisfies Record<string, (time: number, zone: string) => [start: number, end: number]>;

/** The totals of each period in turn. An amount counts in the period in which it ends. */
export async function* totalsOf(
  days: AsyncIterable<readonly Exported[]> | Iterable<readonly Exported[]>,
  per: keyof typeof PERIODS,
  zone: string,
): AsyncGenerator<Total[]> {
  let period: [number, number] = [0, 0];
  let amounts = new Map<string, Exported[]>();
  const totals = (): Total[] => [...amounts.values()].map((some) => totalOf(some, period));

  for await (const day of days) {
    for (const amount of day) {
      const time = Date.parse(amount.time);
      if (time > period[1]) {
        if (amounts.size > 0) yield totals();
        [period, amounts] = [PERIODS[per](time - 1, zone), new Map<string, Exported[]>()];
      }
      const key = `${amount.obis} ${amount.unit}`;
      if (!amounts.get(key)?.push(amount)) amounts.set(key, [amount]);
    }
  }
  if (amounts.size > 0) yield totals();
}

function totalOf(amounts: readonly Exported[], [start, end]: readonly [number, number]): Total {
  const coveredSeconds = amounts.reduce((sum, { periodSeconds }) => sum + periodSeconds, 0);
  const { obis = '', unit = '', start: first } = amounts[0] ?? {};
  return {
    start: isoTime(start),
    end: isoTime(end),
    obis,
    value: amounts.reduce((sum, { value }) => sum.plus(value), new Big(0)).toFixed(),
    unit,
    complete: first === isoTime(start) && coveredSeconds * SECOND_MS === end - start,
    coveredSeconds,
    quality: [...new Set(amounts.flatMap(({ quality }) => quality))],
  };
}
