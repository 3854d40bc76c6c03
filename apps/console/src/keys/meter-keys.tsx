import type { ReactNode } from 'react';
import { ApiError } from '../api/client';
import { useGet } from '../api/queries';
import type { Meter } from '../api/types';
import { List } from '../elements/data-table';
import { Panel } from '../elements/page';
import { Notice } from '../elements/states';
import { Status } from '../elements/status';
import { counted } from '../elements/text';
import { Time } from '../elements/time';
import { MeterCertificates } from './certificates';
import { RotateKeys } from './rotate-keys';

export function MeterKeys({ meter }: { meter: Meter }): ReactNode {
  const { data, error, refetch } = useGet('/v1/keys/{meter}', { path: { meter: meter.id } });
  const listing = ApiError.isNotFound(error)
    ? { data: [], error: null, refetch }
    : { data: data?.secrets, error, refetch };
  return (
    <>
      {data?.inDoubt && (
        <Notice tone="warn">A change has been sent, and is not known to have arrived.</Notice>
      )}
      <Panel title="Keys and passwords" actions={data && <RotateKeys meter={meter.id} />}>
        <List
          label="Keys"
          listing={listing}
          empty="No secrets are stored for this meter."
          columns={[
            { header: 'Client', cell: ({ client }) => (client === '*' ? 'Any' : client) },
            { header: 'Kind', cell: ({ kind }) => kind },
            { header: 'Version', kind: 'number', cell: ({ version }) => version },
            { header: 'State', cell: ({ state }) => <Status state={state} /> },
            { header: 'Since', cell: ({ since }) => <Time at={since} zone={meter.timeZone} /> },
            { header: 'Age', kind: 'number', cell: ({ ageDays }) => counted(ageDays, 'day') },
            { header: 'Next counter', kind: 'number', cell: ({ counter }) => counter },
          ]}
        />
      </Panel>
      <MeterCertificates meter={meter.id} />
    </>
  );
}
