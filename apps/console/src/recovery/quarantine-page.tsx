import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../api/client';
import { get, usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { labelled, SelectFilter, useChoice } from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Page, Panel } from '../elements/page';
import { Notice } from '../elements/states';
import { Status } from '../elements/status';
import { count } from '../elements/text';
import { Time } from '../elements/time';

type Held = ItemOf<'/v1/quarantine'>;

const REASONS: readonly Held['reason'][] = [
  'unknown-meter',
  'key-missing',
  'tampered',
  'under-protected',
  'replayed',
  'incomplete',
  'damaged',
  'not-understood',
  'partly-understood',
];

const COLUMNS: Column<Held>[] = [
  { header: 'Received', cell: ({ receivedAt }) => <Time at={receivedAt} /> },
  {
    header: 'From',
    cell: ({ meterId, sender }) => (meterId === null ? sender : <MeterLink id={meterId} />),
  },
  { header: 'Reason', cell: ({ reason }) => <Status state={reason} tone="warn" /> },
  { header: 'Details', kind: 'prose', cell: ({ message }) => message },
  { header: 'Actions', kind: 'actions', cell: ({ id }) => <Commands id={id} /> },
];

async function replayAll(reason?: Held['reason']): Promise<{ released: number; kept: number }> {
  const outcome = { released: 0, kept: 0 };
  let after: string | undefined;
  do {
    const page = await bodyOf(
      api.POST('/v1/quarantine/replay', { params: { query: { reason, after } } }),
    );
    for (const { released } of page.items) outcome[released ? 'released' : 'kept']++;
    after = page.next ?? undefined;
  } while (after !== undefined);
  return outcome;
}

export function QuarantinePage(): ReactNode {
  const reason = useChoice('reason', REASONS);
  const held = usePages('/v1/quarantine', { query: { reason } });
  return (
    <Page
      title="Quarantine"
      about="Pushes that could not be trusted or understood. Mend the cause, then replay them."
      actions={
        <>
          <SelectFilter name="reason" unset="All reasons" options={labelled(REASONS)} />
          <Action
            route="POST /v1/quarantine/replay"
            look="primary"
            label="Replay all"
            run={() => replayAll(reason)}
            report={({ released, kept }) => (
              <Notice tone={kept > 0 ? 'warn' : 'good'}>
                {count(released)} released, {count(kept)} still in quarantine.
              </Notice>
            )}
          >
            Decodes each listed push again, with the meters, keys and layouts of now.
          </Action>
        </>
      }
    >
      <Panel>
        <List
          label="Pushes"
          listing={held}
          columns={COLUMNS}
          idOf={({ id }) => id}
          empty="No push is in quarantine."
        />
      </Panel>
    </Page>
  );
}

function Commands({ id }: { id: string }): ReactNode {
  const navigate = useNavigate();
  const params = { path: { id } };
  async function replay(): Promise<void> {
    const { released, message } = await bodyOf(api.POST('/v1/quarantine/{id}/replay', { params }));
    if (!released) throw new Error(`It stays in quarantine. ${message}`);
  }
  return (
    <>
      <Action
        route="GET /v1/quarantine/{id}"
        look="row"
        label="Decode"
        run={() => get('/v1/quarantine/{id}', params)}
        onDone={({ apdu }) => navigate('/decoder', { state: apdu })}
      >
        Opens the bytes of this push in the decoder.
      </Action>
      <Action route="POST /v1/quarantine/{id}/replay" look="row" label="Replay" run={replay}>
        Decodes this push again, with the meters, keys and layouts of now.
      </Action>
      <Action
        route="DELETE /v1/quarantine/{id}"
        look="row"
        label="Discard"
        danger
        run={() => api.DELETE('/v1/quarantine/{id}', { params })}
      >
        Deletes this push for good.
      </Action>
    </>
  );
}
