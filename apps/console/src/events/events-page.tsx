import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePages } from '../api/queries';
import { List } from '../elements/data-table';
import { TextFilter, useFilter } from '../elements/filters';
import { Page, Panel } from '../elements/page';
import { EVENT_COLUMNS, eventColumn } from './event-columns';

const COLUMNS = [eventColumn.meter, ...EVENT_COLUMNS];

const asCode = (text?: string): string | undefined => text?.toLowerCase().replaceAll(' ', '-');

export function EventsPage(): ReactNode {
  const name = asCode(useFilter('name')[0]);
  const log = asCode(useFilter('log')[0]);
  const events = usePages('/v1/events', { query: { name, log, newestFirst: 'true' } });
  return (
    <Page title="Events" about="Of the whole fleet, newest first, each in its meter's time zone.">
      <Group gap="xs">
        <TextFilter name="name" label="Event, such as power down" />
        <TextFilter name="log" label="Or a log, such as alarm or fraud" />
      </Group>
      <Panel>
        <List
          label="Events"
          listing={events}
          columns={COLUMNS}
          empty="No such event has been stored."
        />
      </Panel>
    </Page>
  );
}
