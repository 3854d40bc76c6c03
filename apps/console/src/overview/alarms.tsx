import type { ReactNode } from 'react';
import { useGet } from '../api/queries';
import { List } from '../elements/data-table';
import { eventColumn } from '../events/event-columns';

const SHOWN = 6;
const COLUMNS = [eventColumn.meter, eventColumn.time, eventColumn.name];

export function Alarms(): ReactNode {
  const { data, error, refetch } = useGet('/v1/events', {
    query: { log: 'alarm', newestFirst: 'true', limit: SHOWN },
  });
  return (
    <List
      label="Alarms"
      listing={{ data: data?.items, error, refetch }}
      columns={COLUMNS}
      empty="No meter has raised an alarm."
    />
  );
}
