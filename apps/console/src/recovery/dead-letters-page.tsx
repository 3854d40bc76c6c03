import type { ReactNode } from 'react';
import { api } from '../api/client';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { Page, Panel } from '../elements/page';
import { Time } from '../elements/time';

const COLUMNS: Column<ItemOf<'/v1/dead-letters'>>[] = [
  { header: 'Failed', cell: ({ failedAt }) => <Time at={failedAt} /> },
  { header: 'Topic', cell: ({ topic }) => topic },
  { header: 'Consumer', cell: ({ group }) => group },
  { header: 'Key', cell: ({ key }) => key },
  { header: 'Cause', kind: 'prose', cell: ({ message }) => message },
  { header: 'Actions', kind: 'actions', cell: ({ id }) => <Commands id={id} /> },
];

export function DeadLettersPage(): ReactNode {
  return (
    <Page
      title="Dead letters"
      about="Messages that a service kept failing on. They wait here with their cause."
    >
      <Panel>
        <List
          label="Dead letters"
          listing={usePages('/v1/dead-letters', {})}
          columns={COLUMNS}
          idOf={({ id }) => id}
          empty="No message has been set aside."
        />
      </Panel>
    </Page>
  );
}

function Commands({ id }: { id: string }): ReactNode {
  const params = { path: { id } };
  return (
    <>
      <Action
        route="POST /v1/dead-letters/{id}/replay"
        look="row"
        label="Replay"
        run={() => api.POST('/v1/dead-letters/{id}/replay', { params })}
      >
        Delivers the message again. If it still fails, it comes back here.
      </Action>
      <Action
        route="DELETE /v1/dead-letters/{id}"
        look="row"
        label="Discard"
        danger
        run={() => api.DELETE('/v1/dead-letters/{id}', { params })}
      >
        Deletes the message for good. What it carries is lost.
      </Action>
    </>
  );
}
