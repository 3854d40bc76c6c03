import './history.css';
import { useQueries, type QueryFunctionContext } from '@tanstack/react-query';
import pLimit from 'p-limit';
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
/** On a large fleet, all days at once would take every connection that the browser allows. */
const inTurn = pLimit(1);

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
        queryFn: ({ signal }: QueryFunctionContext) => {
          const judge = (): Promise<ServiceLevel> => get('/v1/completeness', params, signal);
          return day === days.at(-1) ? judge() : inTurn(judge);
        },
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
