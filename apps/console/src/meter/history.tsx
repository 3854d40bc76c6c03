import type { ReactNode } from 'react';
import { REFRESH, usePages } from '../api/queries';
import type { Meter } from '../api/types';
import { List } from '../elements/data-table';
import { Panel } from '../elements/page';
import { EVENT_COLUMNS } from '../events/event-columns';
import { JOB_COLUMNS } from '../jobs/job-columns';

export function MeterEvents({ meter }: { meter: Meter }): ReactNode {
  const events = usePages('/v1/events', { query: { meter: meter.id, newestFirst: 'true' } });
  return (
    <Panel>
      <List
        label="Events"
        listing={events}
        columns={EVENT_COLUMNS}
        empty="No events. The operation “Read events” fetches the meter's logs."
      />
    </Panel>
  );
}

export function MeterJobs({ meter }: { meter: Meter }): ReactNode {
  const jobs = usePages('/v1/jobs', { query: { meter: meter.id } }, { refresh: REFRESH.live });
  return (
    <Panel>
      <List
        label="Jobs"
        listing={jobs}
        columns={JOB_COLUMNS}
        empty="No job has been made for this meter."
      />
    </Panel>
  );
}
