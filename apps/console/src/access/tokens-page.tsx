import { NativeSelect, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import { api, bodyOf } from '../api/client';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { labelled } from '../elements/filters';
import { Page, Panel } from '../elements/page';
import { Notice } from '../elements/states';
import { Status } from '../elements/status';
import { words } from '../elements/text';
import { Time } from '../elements/time';

const ROLES = ['viewer', 'operator', 'security-officer', 'billing-consumer', 'admin'] as const;
const USUAL_DAYS = 90;

const COLUMNS: Column<ItemOf<'/v1/tokens'>>[] = [
  { header: 'Name', cell: ({ name }) => <b>{name}</b> },
  { header: 'Role', cell: ({ role }) => words(role) },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'Made by', cell: ({ createdBy }) => createdBy },
  { header: 'Expires', cell: ({ expiresAt }) => <Time at={expiresAt} /> },
  {
    header: 'Actions',
    kind: 'actions',
    cell: ({ id, name, state }) =>
      state === 'active' && (
        <Action
          route="DELETE /v1/tokens/{id}"
          look="row"
          label="Revoke"
          danger
          run={() => api.DELETE('/v1/tokens/{id}', { params: { path: { id } } })}
        >
          The token of {name} stops working for good.
        </Action>
      ),
  },
];

export function TokensPage(): ReactNode {
  return (
    <Page
      title="Tokens"
      about="Give each person and system a token of its own."
      actions={<NewToken />}
    >
      <Panel>
        <List
          label="Tokens"
          listing={usePages('/v1/tokens', {})}
          columns={COLUMNS}
          idOf={({ id }) => id}
          empty="There is only the admin token of the settings."
        />
      </Panel>
    </Page>
  );
}

function NewToken(): ReactNode {
  return (
    <Action
      route="POST /v1/tokens"
      look="primary"
      label="New token"
      submit="Create"
      run={(fields) =>
        bodyOf(
          api.POST('/v1/tokens', {
            body: {
              name: fields.text('name'),
              role: fields.choice('role', ROLES),
              days: fields.number('days'),
            },
          }),
        )
      }
      report={({ token }) => (
        <>
          <Notice tone="warn">Copy it now. It is shown only this once.</Notice>
          <TextInput
            label="Token"
            value={token}
            readOnly
            autoFocus
            onFocus={(event) => event.target.select()}
          />
        </>
      )}
    >
      <TextInput
        name="name"
        label="Name"
        description="The person or system that will hold it."
        required
      />
      <NativeSelect name="role" label="Role" data={labelled(ROLES)} />
      <TextInput
        name="days"
        type="number"
        min={1}
        label="Days until it expires"
        defaultValue={USUAL_DAYS}
      />
    </Action>
  );
}
