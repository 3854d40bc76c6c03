import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { api, bodyOf } from '../api/client';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { Action } from '../elements/action';
import { List, type Column } from '../elements/data-table';
import { SelectFilter, useChoice } from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Panel } from '../elements/page';
import { Status } from '../elements/status';
import { TargetInput, targetOf } from '../elements/target';
import { Time } from '../elements/time';

type Certificate = ItemOf<'/v1/certificates'>;

const HORIZONS = ['30', '90', '365'];

function stateOf({ state, notAfter, revokedAt }: Certificate): string {
  if (revokedAt !== null) return 'revoked';
  return state !== 'replaced' && Date.parse(notAfter) < Date.now() ? 'expired' : state;
}

const COLUMNS: Column<Certificate>[] = [
  { header: 'Subject', kind: 'prose', cell: ({ subject }) => subject },
  { header: 'State', cell: (certificate) => <Status state={stateOf(certificate)} /> },
  { header: 'Role', cell: ({ role, client }) => (client === null ? role : `${role}, ${client}`) },
  {
    header: 'Meter',
    cell: ({ meterId }) => meterId !== null && <MeterLink id={meterId} tab="keys" />,
  },
  { header: 'Valid until', cell: ({ notAfter }) => <Time at={notAfter} /> },
];

export function FleetCertificates(): ReactNode {
  const days = useChoice('expiry', HORIZONS);
  const listing = usePages('/v1/certificates', {
    query: { expiresWithinDays: days === undefined ? undefined : Number(days) },
  });
  const options = HORIZONS.map((value) => ({ value, label: `Due within ${value} days` }));
  return (
    <Panel
      title="Certificates"
      actions={
        <>
          <SelectFilter name="expiry" unset="All certificates" options={options} />
          <Renew />
        </>
      }
    >
      <List
        label="Certificates"
        listing={listing}
        columns={COLUMNS}
        empty={days === undefined ? 'No certificate has been issued or imported.' : 'None is due.'}
      />
    </Panel>
  );
}

export function MeterCertificates({ meter }: { meter: string }): ReactNode {
  return (
    <Panel title="Certificates">
      <List
        label="Certificates"
        listing={usePages('/v1/certificates', { query: { meter } })}
        columns={COLUMNS}
        empty="This meter has no certificate."
      />
    </Panel>
  );
}

function Renew(): ReactNode {
  const navigate = useNavigate();
  return (
    <Action
      route="POST /v1/certificates/renewals"
      label="Renew"
      title="Renew certificates"
      run={(fields) => bodyOf(api.POST('/v1/certificates/renewals', { body: targetOf(fields) }))}
      onDone={({ id }) => navigate(`/keys/rotations/${id}`)}
    >
      <div>Gives the meters, and the head-end on them, new signing keys and certificates.</div>
      <TargetInput />
    </Action>
  );
}
