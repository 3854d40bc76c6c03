import type { Value } from '../readings/versions.js';
import type { History, Sheet } from './history.js';
import type { Rules } from './rules.js';
import { hasGap, intervalStep, LONGEST_GLITCH, registerSteps, type Step } from './steps.js';
import { mismatchesOf, registerOf, type Mismatch } from './sums.js';

/** How many values of a neighbouring bucket it takes to judge those at the edge. */
const CONTEXT = 2 * LONGEST_GLITCH;

const kindOf = (values: readonly Value[]): string | undefined => values[0]?.column.kind;

/** Judges a meter's values a bucket at a time, so that a verdict does not depend on the range. */
export class Validator {
  constructor(
    readonly history: History,
    readonly rules: Rules,
  ) {}

  async check(sheet: Sheet): Promise<Step[]> {
    const before = await this.history.beside(sheet.series, sheet.time, -1);
    let steps = this.steps(sheet, before);
    if (steps.some(({ fault }) => fault !== undefined)) {
      steps = this.steps(sheet, before, await this.history.beside(sheet.series, sheet.time, 1));
    }
    const mismatches = await this.mismatches(sheet);
    return steps.map((step) => flagged(step, this.circumstances(step.value, mismatches)));
  }

  private steps(sheet: Sheet, before?: Sheet, after?: Sheet): Step[] {
    return [...sheet.quantities].flatMap(([quantity, own]) => {
      const earlier = before?.quantities.get(quantity)?.slice(-CONTEXT) ?? [];
      const later = after?.quantities.get(quantity)?.slice(0, CONTEXT) ?? [];
      const values = [...earlier, ...own, ...later];
      return this.stepsOf(values)
        .map((step, index) => {
          const previous = values[index - 1];
          return previous && hasGap(previous, step.value) ? flagged(step, ['after-gap']) : step;
        })
        .slice(earlier.length, earlier.length + own.length);
    });
  }

  private stepsOf(values: readonly Value[]): Step[] {
    const kind = kindOf(values);
    if (kind === 'cumulative') return registerSteps(values, this.rules);
    if (kind === 'interval') return values.map((value) => intervalStep(value, this.rules));
    return values.map((value) => ({ value, flags: [] }));
  }

  /** Interval amounts are held against the registers of their own rows and of the daily series. */
  private async mismatches({ series, time, quantities }: Sheet): Promise<Mismatch[]> {
    if (![...quantities.values()].some((values) => kindOf(values) === 'interval')) return [];
    if (series !== 'interval') return [];
    const own = await this.history.around(series, time);
    const registers = [...own, ...(await this.history.around('daily', time))]
      .filter((values) => kindOf(values) === 'cumulative')
      .flatMap((values) => registerSteps(values, this.rules));
    return mismatchesOf(registers, own.filter((values) => kindOf(values) === 'interval').flat());
  }

  private circumstances({ time, column }: Value, mismatches: readonly Mismatch[]): string[] {
    const { inService } = this.rules;
    const disagrees = mismatches.some(
      ({ register, from, to }) => time > from && time <= to && registerOf(column.obis) === register,
    );
    return [
      ...(disagrees ? ['sum-mismatch'] : []),
      ...(time < inService.from || time > inService.to ? ['out-of-service'] : []),
    ];
  }
}

function flagged(step: Step, flags: readonly string[]): Step {
  return flags.length === 0 ? step : { ...step, flags: [...step.flags, ...flags] };
}
