import Big from 'big.js';

interface Stored {
  readonly time: string;
  readonly value: string;
  readonly kind: string;
  readonly periodSeconds: number;
  readonly quality: readonly string[];
}

export interface Gap {
  readonly from: string;
  readonly to: string;
  readonly cause: string;
}

export interface Interval {
  readonly end: number;
  readonly state: 'received' | 'flagged' | 'excused' | 'missing';
  /** Exact. For a cumulative register, the advance since the interval before, if that is known. */
  readonly amount: string | null;
  /** Its flags, or why it is not there. */
  readonly note: string;
}

const EXCUSES = ['outage', 'opt-out', 'clock-adjusted'];

function advance(reading: Stored, before: Stored | undefined): string | null {
  if (reading.kind !== 'cumulative') return reading.value;
  const step = before && new Big(reading.value).minus(before.value);
  // A register that wrapped or was reset has no advance that could be drawn.
  return step?.gte(0) ? step.toFixed() : null;
}

function received(reading: Stored, before: Stored | undefined): Interval {
  const { time, quality } = reading;
  const state = quality.length > 0 ? 'flagged' : 'received';
  return {
    end: Date.parse(time),
    state,
    amount: advance(reading, before),
    note: quality.join(', '),
  };
}

function absent(end: number, gaps: readonly Gap[]): Interval {
  const gap = gaps.find(({ from, to }) => Date.parse(from) < end && end <= Date.parse(to));
  const note = gap?.cause ?? 'not-collected';
  return { end, state: EXCUSES.includes(note) ? 'excused' : 'missing', amount: null, note };
}

/**
 * Every interval that ends after `from`, up to `to`, whether stored or not. Stored ones keep their
 * own times, so a change of period or a row off the grid is shown as it is.
 *
 * @param readings Of one quantity, oldest first. One at `from` gives the first advance.
 */
export function intervalsOf(
  readings: readonly Stored[],
  gaps: readonly Gap[],
  { from, to, periodMs }: { from: number; to: number; periodMs: number },
): Interval[] {
  const intervals: Interval[] = [];
  let covered = from;
  let before: Stored | undefined;
  function fillUpTo(time: number, step: number): void {
    for (; covered + step <= time; before = undefined)
      intervals.push(absent((covered += step), gaps));
  }

  for (const reading of readings) {
    const [end, step] = [Date.parse(reading.time), reading.periodSeconds * 1000 || periodMs];
    fillUpTo(end - 1, step);
    if (end > from) intervals.push(received(reading, before));
    [covered, before] = [Math.max(end, from), reading];
  }
  fillUpTo(to, periodMs);
  return intervals;
}
