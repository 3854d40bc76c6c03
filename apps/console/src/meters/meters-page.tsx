import { Group } from '@mantine/core';
import type { ReactNode } from 'react';
import { REFRESH, useGet, usePages } from '../api/queries';
import type { Meter } from '../api/types';
import { List, type Column } from '../elements/data-table';
import {
  GroupFilter,
  labelled,
  SelectFilter,
  TextFilter,
  useChoice,
  useFilter,
} from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Page, Panel } from '../elements/page';
import { Status } from '../elements/status';
import { useMay } from '../session/identity';
import { ImportMeters } from './import-meters';

const STATES = ['active', 'pending', 'retired'] as const;

const COLUMNS: Column<Meter>[] = [
  { header: 'Meter', cell: ({ id }) => <MeterLink id={id} /> },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'Profile', cell: ({ profile }) => profile },
  { header: 'Groups', cell: ({ groups }) => groups.join(', ') },
  { header: 'Time zone', cell: ({ timeZone }) => timeZone },
  {
    header: 'System title',
    cell: ({ systemTitle }) => <span className="mono">{systemTitle}</span>,
  },
  { header: 'Link', kind: 'detail', cell: ({ link }) => <span className="mono">{link}</span> },
];

export function MetersPage(): ReactNode {
  const [search] = useFilter('search');
  const [group] = useFilter('group');
  const [profile] = useFilter('profile');
  const state = useChoice('state', STATES);
  const meters = usePages(
    '/v1/meters',
    { query: { search, group, profile, state } },
    { refresh: REFRESH.slow },
  );
  const enabled = useMay()('GET /v1/profiles');
  const profiles = useGet('/v1/profiles', {}, { refresh: REFRESH.never, enabled }).data;
  const isFiltered = (search ?? group ?? profile ?? state) !== undefined;

  return (
    <Page title="Meters" actions={<ImportMeters />}>
      <Group gap="xs">
        <TextFilter name="search" label="Id, serial number or system title" />
        <GroupFilter />
        {enabled && (
          <SelectFilter
            name="profile"
            unset="All profiles"
            options={profiles?.map(({ id }) => id) ?? []}
          />
        )}
        <SelectFilter name="state" unset="All states" options={labelled(STATES)} />
      </Group>
      <Panel>
        <List
          label="Meters"
          listing={meters}
          columns={COLUMNS}
          empty={
            isFiltered
              ? 'No meter matches. A search looks at how a name begins.'
              : 'No meters yet. Import them from a CSV or XLSX file.'
          }
        />
      </Panel>
    </Page>
  );
}
