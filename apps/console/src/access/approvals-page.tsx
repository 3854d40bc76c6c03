import { TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { api } from '../api/client';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import type { Fields } from '../elements/fields';
import { labelled, SelectFilter, useChoice } from '../elements/filters';
import { batchPath, MeterLink } from '../elements/links';
import { Facts, Page, Panel } from '../elements/page';
import { Notice } from '../elements/states';
import { Status } from '../elements/status';
import { TargetName } from '../elements/target';
import { count, words } from '../elements/text';
import { Time } from '../elements/time';

type Approval = ItemOf<'/v1/approvals'>;

const STATES = ['pending'] as const;

const COLUMNS: Column<Approval>[] = [
  {
    header: 'Operation',
    cell: ({ id, operation }) => <Link to={batchPath(id)}>{words(operation)}</Link>,
  },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'For', cell: ({ target }) => <TargetName target={target} /> },
  { header: 'Meters', kind: 'number', cell: ({ meters }) => count(meters) },
  { header: 'Asked by', cell: ({ origin }) => origin },
  { header: 'Asked', cell: ({ createdAt }) => <Time at={createdAt} /> },
  {
    header: 'Decision',
    kind: 'actions',
    cell: (one) =>
      one.state === 'pending' ? (
        <Decide approval={one} />
      ) : (
        [one.decidedBy, one.note].filter(Boolean).join(': ')
      ),
  },
];

export function ApprovalsPage(): ReactNode {
  const approvals = usePages('/v1/approvals', { query: { state: useChoice('state', STATES) } });
  return (
    <Page
      title="Approvals"
      about="Cutting the supply of many meters takes a second person."
      actions={<SelectFilter name="state" unset="All states" options={labelled(STATES)} />}
    >
      <Panel>
        <List
          label="Approvals"
          listing={approvals}
          columns={COLUMNS}
          idOf={({ id }) => id}
          empty="Nothing waits for approval."
        />
      </Panel>
    </Page>
  );
}

function Decide({ approval }: { approval: Approval }): ReactNode {
  const request = (
    fields: Fields,
  ): { params: { path: { id: string } }; body: { note?: string } } => ({
    params: { path: { id: approval.id } },
    body: { note: fields.optional('note') },
  });
  return (
    <>
      <Action
        route="POST /v1/approvals/{id}/approve"
        look="row"
        label="Approve"
        danger
        run={(fields) => api.POST('/v1/approvals/{id}/approve', request(fields))}
      >
        <Request approval={approval} />
      </Action>
      <Action
        route="POST /v1/approvals/{id}/reject"
        look="row"
        label="Reject"
        run={(fields) => api.POST('/v1/approvals/{id}/reject', request(fields))}
      >
        <Request approval={approval} />
      </Action>
    </>
  );
}

function Request({ approval }: { approval: Approval }): ReactNode {
  const meters = usePages(
    '/v1/approvals/{id}/meters',
    { path: { id: approval.id } },
    { refresh: false },
  );
  return (
    <>
      <Notice tone="warn">{approval.reason}</Notice>
      <Panel>
        <Facts
          facts={{
            Operation: words(approval.operation),
            Parameters: <span className="mono">{JSON.stringify(approval.parameters)}</span>,
            'Asked by': approval.origin,
            Meters: count(approval.meters),
            'Not before': <Time at={approval.notBefore} />,
            Deadline: <Time at={approval.deadline} />,
          }}
        />
      </Panel>
      <details>
        <summary>The meters</summary>
        <List
          label="Meters"
          listing={meters}
          columns={[{ header: 'Meter', cell: ({ id }) => <MeterLink id={id} /> }]}
          empty="None."
        />
      </details>
      <TextInput name="note" label="Note" />
    </>
  );
}
