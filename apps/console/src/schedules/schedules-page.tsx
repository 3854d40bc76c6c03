import type { ReactNode } from 'react';
import { api } from '../api/client';
import { useGet } from '../api/queries';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { Page, Panel } from '../elements/page';
import { Status } from '../elements/status';
import { TargetName } from '../elements/target';
import { words } from '../elements/text';
import { Time } from '../elements/time';
import { EditSchedule, type Schedule } from './edit-schedule';

const COLUMNS: Column<Schedule>[] = [
  { header: 'Schedule', cell: ({ id }) => <b>{id}</b> },
  { header: 'State', cell: ({ enabled }) => <Status state={enabled ? 'active' : 'paused'} /> },
  {
    header: 'Operations',
    kind: 'prose',
    cell: ({ steps }) => steps.map(({ operation }) => words(operation)).join(', '),
  },
  { header: 'Meters', cell: ({ group }) => <TargetName target={{ group: group ?? undefined }} /> },
  { header: 'Cron', cell: ({ cron }) => <span className="mono">{cron}</span> },
  { header: 'Next', cell: ({ nextAt }) => <Time at={nextAt} /> },
  {
    header: 'Actions',
    kind: 'actions',
    cell: (schedule) => (
      <>
        <EditSchedule schedule={schedule} />
        <Action
          route="DELETE /v1/schedules/{id}"
          look="row"
          label="Delete"
          danger
          run={() => api.DELETE('/v1/schedules/{id}', { params: { path: { id: schedule.id } } })}
        >
          Deletes the schedule “{schedule.id}”. The jobs that it has made go on.
        </Action>
      </>
    ),
  },
];

export function SchedulesPage(): ReactNode {
  return (
    <Page
      title="Schedules"
      about="A cron line is taken in each meter's own time zone."
      actions={<EditSchedule />}
    >
      <Panel>
        <List
          label="Schedules"
          listing={useGet('/v1/schedules', {})}
          columns={COLUMNS}
          idOf={({ id }) => id}
          empty="No schedules, so meters are read only when someone asks."
        />
      </Panel>
    </Page>
  );
}
