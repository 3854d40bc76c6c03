import { DAY_MS, SECOND_MS } from '@meterhead/cosem';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { get, REFRESH, type Loading } from '../api/queries';
import { List, type Column } from '../elements/data-table';
import { MeterLink } from '../elements/links';
import { Status } from '../elements/status';
import { duration } from '../elements/text';
import { MeterTime } from '../elements/time';
import { pairOutages, type Outage } from './pair-outages';

export const MAX_OUTAGES = 200;
const MAX_EVENTS = 1000;
const SHOWN = 6;

async function recentOutages(): Promise<Outage[]> {
  const from = new Date(Date.now() - DAY_MS).toISOString();
  const named = (name: string): ReturnType<typeof get<'/v1/events'>> =>
    get('/v1/events', { query: { name, from, newestFirst: 'true', limit: MAX_EVENTS } });
  const [downs, ups] = await Promise.all([named('power-down'), named('power-up')]);
  return pairOutages(downs.items, ups.items).slice(0, MAX_OUTAGES);
}

export function useOutages(): Loading<Outage[]> {
  return useQuery({
    queryKey: ['outages'],
    queryFn: recentOutages,
    refetchInterval: REFRESH.usual,
  });
}

const COLUMNS: Column<Outage>[] = [
  { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} tab="events" /> },
  { header: 'Power lost', cell: ({ meterId, from }) => <MeterTime meterId={meterId} at={from} /> },
  {
    header: 'Lasted',
    cell: ({ from, until }) =>
      until === undefined ? (
        <Status state="ongoing" tone="bad" />
      ) : (
        duration((Date.parse(until) - Date.parse(from)) / SECOND_MS)
      ),
  },
];

export function OutageList({ outages }: { outages: Loading<Outage[]> }): ReactNode {
  const listing = {
    data: outages.data?.slice(0, SHOWN),
    error: outages.error,
    refetch: outages.refetch,
  };
  return (
    <List
      label="Outages"
      listing={listing}
      columns={COLUMNS}
      empty="No meter has reported an outage in 24 hours."
    />
  );
}
