import { addLocalDays, startOfLocalDay } from '@meterhead/cosem';
import { Fragment, type ReactNode } from 'react';
import { words } from '../elements/text';
import { dateAt, formatTime } from '../elements/time';
import type { Interval } from './intervals';

const COLORS: Record<Interval['state'], string> = {
  received: 'var(--chart-soft)',
  flagged: 'var(--chart-warn)',
  excused: 'var(--chart-none)',
  missing: 'var(--chart-bad)',
};

export const STATE_COLORS = Object.fromEntries(
  Object.entries(COLORS).map(([state, color]) => [words(state), color]),
);

const HOURS = ['00:00', '06:00', '12:00', '18:00', '24:00'];
/** Of a cell's place, which leaves a line between cells. */
const FILLED = 0.86;

interface Cell extends Interval {
  readonly start: number;
}

/** An interval that ends at midnight belongs to the day before. */
function byDay(intervals: readonly Interval[], zone: string): Map<number, Cell[]> {
  const days = new Map<number, Cell[]>();
  for (const [index, interval] of intervals.entries()) {
    const { end } = interval;
    const start = intervals[index - 1]?.end ?? 2 * end - (intervals[1]?.end ?? end);
    const day = startOfLocalDay(end - 1, zone);
    days.set(day, [...(days.get(day) ?? []), { ...interval, start: Math.max(start, day) }]);
  }
  return days;
}

/** A row for each local day, of 23 to 25 hours, and a cell for each interval. */
export function CompletenessMap({
  intervals,
  zone,
}: {
  intervals: readonly Interval[];
  zone: string;
}): ReactNode {
  return (
    <div className="completeness-map">
      {[...byDay(intervals, zone)].map(([day, cells]) => (
        <Fragment key={day}>
          {dateAt(day, zone)}
          <Day day={day} cells={cells} zone={zone} />
        </Fragment>
      ))}
      <div className="hours">
        {HOURS.map((hour) => (
          <span key={hour}>{hour}</span>
        ))}
      </div>
    </div>
  );
}

function Day({ day, cells, zone }: { day: number; cells: Cell[]; zone: string }): ReactNode {
  const length = addLocalDays(day, 1, zone) - day;
  const share = (time: number): string => `${(100 * time) / length}%`;
  const summary = Object.keys(COLORS).map(
    (state) => `${cells.filter((cell) => cell.state === state).length} ${state}`,
  );
  return (
    <svg role="img" aria-label={summary.join(', ')}>
      {cells.map(({ start, end, state, note }) => (
        <rect
          key={end}
          x={share(start - day)}
          width={share((end - start) * FILLED)}
          height="100%"
          rx={1.5}
          fill={COLORS[state]}
        >
          <title>{`${formatTime(end, zone)}: ${state} ${note}`}</title>
        </rect>
      ))}
    </svg>
  );
}
