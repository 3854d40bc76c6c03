import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePages } from '../api/queries';
import { List, type Column } from '../elements/data-table';
import { Page, Panel } from '../elements/page';
import { count, duration, words } from '../elements/text';
import { Time } from '../elements/time';
import { NewSubscription } from './new-subscription';
import { SubscriptionState, type Subscription } from './subscription';

const COLUMNS: Column<Subscription>[] = [
  {
    header: 'Subscription',
    cell: ({ name }) => <Link to={`/exports/${encodeURIComponent(name)}`}>{name}</Link>,
  },
  { header: 'State', cell: (subscription) => <SubscriptionState subscription={subscription} /> },
  {
    header: 'Content',
    cell: ({ content, format }) => `${words(content)} as ${format.toUpperCase()}`,
  },
  { header: 'Destination', cell: ({ destination }) => words(destination.kind) },
  { header: 'Lag', kind: 'number', cell: ({ lagSeconds }) => duration(lagSeconds) },
  { header: 'Waiting', kind: 'number', cell: ({ waiting }) => count(waiting) },
  { header: 'Last delivery', cell: ({ deliveredAt }) => <Time at={deliveredAt} /> },
];

export function ExportsPage(): ReactNode {
  return (
    <Page
      title="Exports"
      about="A subscription delivers what is new or corrected, in numbered batches."
      actions={<NewSubscription />}
    >
      <Panel>
        <List
          label="Subscriptions"
          listing={usePages('/v1/subscriptions', {})}
          columns={COLUMNS}
          empty="No subscriptions, so nothing is delivered by itself."
        />
      </Panel>
    </Page>
  );
}
