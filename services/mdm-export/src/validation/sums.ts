import type { Obis } from '@meterhead/dlms';
import Big from 'big.js';
import type { Value } from '../readings/versions.js';
import { periodOf, type Step } from './steps.js';

/** A stretch in which intervals do not add up to their register's difference. */
export interface Mismatch {
  readonly register: Obis;
  readonly from: number;
  readonly to: number;
}

const COARSEST_RESOLUTION = 1000;

/** The register that interval amounts add up to, as 1.29.0 does to 1.8.0. */
export const registerOf = (obis: Obis): Obis => obis.replace(/^(1-\d+:\d+)\.29\./, '$1.8.');

/** The largest power of ten, from 1, that divides every value. */
function resolutionOf(values: readonly Value[]): number {
  let resolution = COARSEST_RESOLUTION;
  for (const { value } of values) {
    while (resolution > 1 && !new Big(value).mod(resolution).eq(0)) resolution /= 10;
  }
  return resolution;
}

/** Only a stretch that has all of its intervals is judged. Each side may be a last digit off. */
export function mismatchesOf(registers: readonly Step[], amounts: readonly Value[]): Mismatch[] {
  return registers.flatMap(({ since, value, amount }) => {
    if (!since || !amount) return [];
    const [register, from, to] = [value.column.obis, since.time, value.time];
    const parts = amounts.filter(
      ({ time, column }) =>
        time > from &&
        time <= to &&
        column.unit === value.column.unit &&
        registerOf(column.obis) === register,
    );
    if (parts.reduce((covered, part) => covered + periodOf(part), 0) !== to - from) return [];
    const sum = parts.reduce((total, part) => total.plus(part.value), new Big(0));
    const tolerance = resolutionOf(parts) + resolutionOf([since, value]);
    return sum.minus(amount).abs().lt(tolerance) ? [] : { register, from, to };
  });
}
