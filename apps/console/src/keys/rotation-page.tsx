import { Box } from '@mantine/core';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { REFRESH, useGet, usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { labelled, SelectFilter, useChoice } from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Facts, Page, Panel } from '../elements/page';
import { Loaded } from '../elements/states';
import { Status, Tally } from '../elements/status';
import { TargetName } from '../elements/target';
import { Time } from '../elements/time';

const STATES = ['queued', 'retrying', 'succeeded', 'skipped', 'failed'] as const;
const LIVE = { refresh: REFRESH.live };

const COLUMNS: Column<ItemOf<'/v1/key-rotations/{id}/meters'>>[] = [
  { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} tab="keys" /> },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'Attempts', kind: 'number', cell: ({ attempts }) => attempts },
  {
    header: 'Outcome',
    kind: 'prose',
    cell: ({ error, changed }) => error?.message ?? changed.join(', '),
  },
];

export function RotationPage(): ReactNode {
  const path = { id: useParams().id ?? '' };
  const state = useChoice('state', STATES);
  const query = useGet('/v1/key-rotations/{id}', { path }, LIVE);
  const members = usePages('/v1/key-rotations/{id}/meters', { path, query: { state } }, LIVE);
  const title =
    query.data?.task === 'certificates' ? 'Renewal of certificates' : 'Rotation of keys';
  return (
    <Page title={title} parent={{ to: '/keys/rotations', label: 'Rotations' }}>
      <Loaded query={query}>
        {({ target, createdAt, origin, states }) => (
          <>
            <Panel>
              <Facts
                facts={{
                  Meters: <TargetName target={target} />,
                  Started: <Time at={createdAt} />,
                  Origin: origin,
                }}
              />
              <Box px="md" pb="md">
                <Tally states={states} />
              </Box>
            </Panel>
            <Panel
              title="Meters"
              actions={<SelectFilter name="state" unset="All states" options={labelled(STATES)} />}
            >
              <List
                label="Meters"
                listing={members}
                columns={COLUMNS}
                empty="No meter is in this state."
              />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
