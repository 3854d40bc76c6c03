import './history.css';
import { useQueries } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { get, REFRESH } from '../api/queries';
import type { ServiceLevel } from '../api/types';
import { completenessPath, useLevelQuery } from '../completeness/level-query';
import { Legend, Panel } from '../elements/page';
import { Failure } from '../elements/states';
import { count, percent } from '../elements/text';
import { addDays, today } from '../elements/time';

const DAYS = 7;
/** Judging a day reads every meter, and a past day changes slowly. */
const PAST_DAY_REFRESH_MS = 10 * REFRESH.slow;

const COLORS = {
  'On time': 'var(--chart-main)',
  Late: 'var(--chart-soft)',
  Missing: 'var(--chart-bad)',
};
const dayName = new Intl.DateTimeFormat('en-GB', {
  weekday: 'short',
  day: 'numeric',
  timeZone: 'UTC',
});

export function HistoryPanel(): ReactNode {
  const filters = useLevelQuery();
  const days = Array.from({ length: DAYS }, (_, index) => addDays(today(), index + 1 - DAYS));
  const levels = useQueries({
    queries: days.map((day) => {
      const params = { query: { ...filters, day } };
      return {
        queryKey: ['/v1/completeness', params],
        queryFn: () => get('/v1/completeness', params),
        staleTime: PAST_DAY_REFRESH_MS,
        refetchInterval: PAST_DAY_REFRESH_MS,
      };
    }),
  });
  const failed = levels.find(({ error }) => error);

  return (
    <Panel title="Intervals received" actions={<Legend colors={COLORS} />}>
      {failed?.error && (
        <Failure error={failed.error} retry={() => levels.map((one) => one.refetch())} />
      )}
      <div className="history">
        {days.map((day, index) => (
          <Link key={day} to={completenessPath({ ...filters, day })}>
            <DayBar level={levels[index]?.data} />
            <span className="dimmed">{dayName.format(new Date(day))}</span>
          </Link>
        ))}
      </div>
    </Panel>
  );
}

function DayBar({ level }: { level?: ServiceLevel }): ReactNode {
  const { onTime = 0, late = 0, missing = 0, expected = 0 } = level ?? {};
  const summary = `${count(onTime)} on time, ${count(late)} late, ${count(missing)} missing`;
  return (
    <>
      <b>{level ? percent(onTime + late, expected) : '…'}</b>
      <div className="history-bar" role="img" aria-label={summary} title={summary}>
        <div style={{ flex: onTime, background: COLORS['On time'] }} />
        <div style={{ flex: late, background: COLORS.Late }} />
        <div style={{ flex: missing, background: COLORS.Missing }} />
      </div>
    </>
  );
}
