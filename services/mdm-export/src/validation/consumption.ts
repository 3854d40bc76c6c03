import Big from 'big.js';
import type { Value } from '../readings/versions.js';
import type { Rules } from './rules.js';
import { hasGap, periodOf, type Step } from './steps.js';
import { registerOf } from './sums.js';

/** What was used after `from`, up to `to`. */
export interface Amount {
  readonly from: number;
  readonly to: number;
  readonly amount: Big;
  readonly flags: readonly string[];
  /** The stored values that it comes from. */
  readonly value: Value;
  readonly since?: Value;
}

export interface Derived {
  readonly amounts: Amount[];
  readonly withheld: { readonly value: Value; readonly reason: string }[];
}

/** @param longestEstimate The most missing intervals in a row that are estimated. */
export function consumptionOf(steps: readonly Step[], rules: Rules, longestEstimate = 0): Derived {
  const derived: Derived = { amounts: [], withheld: [] };
  for (const { value, since, amount, fault, flags } of countedOnce(steps)) {
    if (fault !== undefined) derived.withheld.push({ value, reason: fault });
    if (!amount) continue;

    const [from, to] = [since?.time ?? value.time - periodOf(value), value.time];
    if (to <= rules.inService.from || from >= rules.inService.to) {
      derived.withheld.push({ value, reason: 'out-of-service' });
      continue;
    }
    const ratio = rules.ratio(value.column);
    const own = [
      ...value.quality,
      ...flags.filter((flag) => flag !== 'out-of-service' && !(since && flag === 'after-gap')),
      ...(from < rules.inService.from || to > rules.inService.to ? ['meter-replaced'] : []),
      ...(ratio ? ['ratio-applied'] : []),
    ];
    const whole = { from, to, amount, flags: own, value, since };
    const parts = since && hasGap(since, value) ? overGap(whole, longestEstimate) : [whole];
    for (const part of parts) {
      derived.amounts.push(ratio ? { ...part, amount: part.amount.times(ratio) } : part);
    }
  }
  return derived;
}

/** Where a row has a register and its interval amount, the register counts: it is exact over gaps. */
function countedOnce(steps: readonly Step[]): readonly Step[] {
  if (steps.every(({ value }) => value.column.kind !== 'interval')) return steps;
  const placeOf = ({ value }: Step): string => `${value.time} ${registerOf(value.column.obis)}`;
  const registers = new Set(
    steps.filter(({ value }) => value.column.kind === 'cumulative').map(placeOf),
  );
  return steps.filter(
    (step) => step.value.column.kind !== 'interval' || !registers.has(placeOf(step)),
  );
}

/** Equal shares that add up exactly. Nothing is spread over a time when the power was off. */
function overGap(whole: Amount, longestEstimate: number): Amount[] {
  const period = periodOf(whole.value);
  const count = (whole.to - whole.from) / period;
  if (
    !Number.isInteger(count) ||
    count - 1 > longestEstimate ||
    whole.flags.includes('power-down')
  ) {
    return [{ ...whole, flags: [...whole.flags, 'spans-gap'] }];
  }
  const decimals = whole.amount.toFixed().split('.')[1]?.length ?? 0;
  const upTo = (index: number): Big =>
    whole.amount.times(index).div(count).round(decimals, Big.roundDown);
  return Array.from({ length: count }, (_, index) => ({
    ...whole,
    from: whole.from + index * period,
    to: whole.from + (index + 1) * period,
    amount: upTo(index + 1).minus(upTo(index)),
    flags: [...whole.flags, 'estimated'],
  }));
}
