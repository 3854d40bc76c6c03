import { HOUR_MS, SECOND_MS } from '@meterhead/cosem';
import Big from 'big.js';
import type { Value } from '../readings/versions.js';
import type { Rules } from './rules.js';

/** What validation makes of one value. */
export interface Step {
  readonly value: Value;
  readonly flags: readonly string[];
  /** The energy or volume that the value accounts for, where that can be trusted. */
  readonly amount?: Big;
  /** Why a value that should account for an amount does not. */
  readonly fault?: string;
  /** The register's value at the start of the amount. */
  readonly since?: Value;
}

/** So many wild values in a row are bridged, if the register then goes on from where it was. */
export const LONGEST_GLITCH = 4;

/** A register has wrapped only if it fell by nearly all of its range. Less is a reset. */
const LEAST_FALL_AT_WRAP = 0.9;
const UNUSABLE = ['scaler-unknown', 'unit-doubtful', 'data-not-valid', 'critical-error'];
const ENERGY_UNITS = ['Wh', 'varh', 'VAh'];

export const periodOf = ({ segment }: Value): number => segment.periodSeconds * SECOND_MS;

const unusable = ({ quality }: Value): string | undefined =>
  quality.find((flag) => UNUSABLE.includes(flag));

/** The margin allows for a day of 25 hours, and for a clock that was set. */
export function hasGap(earlier: Value, later: Value): boolean {
  return periodOf(later) > 0 && later.time - earlier.time > periodOf(later) * 1.5;
}

function isSpike({ column }: Value, amount: Big, durationMs: number, rules: Rules): boolean {
  if (durationMs <= 0 || !ENERGY_UNITS.includes(column.unit)) return false;
  // A register that counts in whole kWh takes each one at a single step.
  const hours = Math.max(durationMs / HOUR_MS, 1 / 60);
  return amount.toNumber() > rules.maxWatts * hours;
}

const failed = (value: Value, fault: string): Step => ({ value, flags: [fault], fault });

function stepBetween(since: Value, value: Value, rules: Rules): Step {
  if (since.column.unit !== value.column.unit) return failed(value, 'unit-changed');
  let amount = new Big(value.value).minus(since.value);
  const fell = amount.lt(0);
  if (fell) {
    const limit = rules.wrapLimit(value.column, since.value);
    const isWrap =
      limit !== undefined &&
      new Big(since.value).lt(limit) &&
      amount.abs().gt(new Big(limit).times(LEAST_FALL_AT_WRAP));
    if (!isWrap) return failed(value, 'register-backwards');
    amount = amount.plus(limit);
  }
  if (isSpike(value, amount, value.time - since.time, rules)) {
    return failed(value, fell ? 'register-backwards' : 'spike');
  }
  return { value, since, amount, flags: fell ? ['wrapped'] : [] };
}

/** @param values Those of one register, oldest first. */
export function registerSteps(values: readonly Value[], rules: Rules): Step[] {
  let anchor: Value | undefined;
  return values.map((value, index) => {
    const fault = unusable(value);
    if (fault) return { value, flags: [], fault };
    const since = anchor;
    const step = since ? stepBetween(since, value, rules) : { value, flags: [] };
    const isGlitch =
      since !== undefined &&
      step.fault !== undefined &&
      values
        .slice(index + 1, index + 1 + LONGEST_GLITCH)
        .some((later) => !unusable(later) && stepBetween(since, later, rules).amount);
    if (!isGlitch) anchor = value;
    return step;
  });
}

/** For a value that is itself the amount of its interval. */
export function intervalStep(value: Value, rules: Rules): Step {
  const fault = unusable(value) ?? (periodOf(value) === 0 ? 'no-period' : undefined);
  if (fault) return { value, flags: [], fault };
  const amount = new Big(value.value);
  if (isSpike(value, amount, periodOf(value), rules)) return failed(value, 'spike');
  return { value, flags: [], amount };
}
