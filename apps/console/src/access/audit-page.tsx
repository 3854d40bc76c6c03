import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { TextFilter, useFilter } from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Page, Panel } from '../elements/page';
import { Status } from '../elements/status';
import { count, pairs } from '../elements/text';
import { Time } from '../elements/time';

const COLUMNS: Column<ItemOf<'/v1/audit'>>[] = [
  { header: 'Entry', kind: 'number', cell: ({ sequence }) => sequence },
  { header: 'Time', cell: ({ time }) => <Time at={time} /> },
  { header: 'Actor', cell: ({ actor }) => actor },
  { header: 'Action', cell: ({ action }) => action },
  { header: 'Outcome', cell: ({ outcome }) => <Status state={outcome} /> },
  {
    header: 'Meters and details',
    kind: 'prose',
    cell: ({ meters: [first, ...others], details }) => (
      <>
        {first !== undefined && (
          <div>
            <MeterLink id={first} />
            {others.length > 0 && ` +${count(others.length)}`}
          </div>
        )}
        <span className="dimmed">{pairs(details)}</span>
      </>
    ),
  },
];

export function AuditPage(): ReactNode {
  const [actor] = useFilter('actor');
  const [action] = useFilter('action');
  const [meter] = useFilter('meter');
  const entries = usePages('/v1/audit', { query: { actor, action, meter } }, { refresh: false });
  return (
    <Page title="Audit log" about="Who did what, newest first.">
      <Group gap="xs">
        <TextFilter name="actor" label="Actor, such as api:admin" />
        <TextFilter name="action" label="Action, or its beginning" />
        <TextFilter name="meter" label="Meter id" />
      </Group>
      <Panel>
        <List label="Entries" listing={entries} columns={COLUMNS} empty="No entry matches." />
      </Panel>
    </Page>
  );
}
