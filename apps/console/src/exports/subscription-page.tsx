import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { useNavigate, useParams } from 'react-router';
import { api } from '../api/client';
import { useGet, usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { Facts, Page, Panel } from '../elements/page';
import { Loaded, Notice } from '../elements/states';
import { Status } from '../elements/status';
import { TargetName } from '../elements/target';
import { count, counted, duration, pairs, words } from '../elements/text';
import { OWN_ZONE, Time } from '../elements/time';
import { instantOf } from '../operations/parameters';
import { SubscriptionState } from './subscription';

const COLUMNS: Column<ItemOf<'/v1/subscriptions/{name}/batches'>>[] = [
  { header: 'Batch', kind: 'number', cell: ({ sequence }) => sequence },
  {
    header: 'File',
    kind: 'prose',
    cell: ({ fileName }) => <span className="mono">{fileName}</span>,
  },
  { header: 'Records', kind: 'number', cell: ({ records }) => count(records) },
  { header: 'Omitted', kind: 'number', cell: ({ omitted }) => count(omitted) },
  {
    header: 'Delivered',
    cell: ({ deliveredAt }) =>
      deliveredAt === null ? <Status state="pending" /> : <Time at={deliveredAt} />,
  },
];

export function SubscriptionPage(): ReactNode {
  const { name = '' } = useParams();
  const query = useGet('/v1/subscriptions/{name}', { path: { name } });
  const batches = usePages('/v1/subscriptions/{name}/batches', { path: { name } });
  return (
    <Page
      title={name}
      parent={{ to: '/exports', label: 'Exports' }}
      badge={query.data && <SubscriptionState subscription={query.data} />}
      actions={query.data && <Commands name={name} />}
    >
      <Loaded query={query}>
        {({ failure, destination: { kind, ...place }, ...subscription }) => (
          <>
            {failure && (
              <Notice tone="bad">
                {failure.message} ({counted(failure.attempts, 'attempt')})
              </Notice>
            )}
            <Panel>
              <Facts
                facts={{
                  Content: `${words(subscription.content)} as ${subscription.format.toUpperCase()}`,
                  Meters: <TargetName target={subscription} />,
                  [words(kind)]: pairs(place) || 'The topic of exports',
                  When: subscription.cron
                    ? `${subscription.cron} in ${subscription.timeZone}`
                    : 'As data comes',
                  Lag: duration(subscription.lagSeconds),
                }}
              />
            </Panel>
            <Panel title="Batches">
              <List
                label="Batches"
                listing={batches}
                columns={COLUMNS}
                empty="There has been nothing to deliver yet."
              />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Commands({ name }: { name: string }): ReactNode {
  const navigate = useNavigate();
  const params = { path: { name } };
  return (
    <>
      <Action
        route="POST /v1/subscriptions/{name}/replay"
        label="Replay"
        run={(fields) =>
          api.POST('/v1/subscriptions/{name}/replay', {
            params,
            body: { from: instantOf(fields.text('from'), OWN_ZONE) },
          })
        }
      >
        <TextInput
          type="datetime-local"
          name="from"
          label={`Deliver again from, in ${OWN_ZONE}`}
          required
        />
      </Action>
      <Action
        route="DELETE /v1/subscriptions/{name}"
        label="Delete"
        danger
        run={() => api.DELETE('/v1/subscriptions/{name}', { params })}
        onDone={() => navigate('/exports')}
      >
        Ends the deliveries of “{name}”. Stored readings are not touched.
      </Action>
    </>
  );
}
