import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { MeterLink } from '../elements/links';
import { Page, Panel, Tabs } from '../elements/page';
import { Status, Tally } from '../elements/status';
import { TargetName } from '../elements/target';
import { count, counted, words } from '../elements/text';
import { Time } from '../elements/time';
import { FleetCertificates } from './certificates';
import { RotateKeys } from './rotate-keys';

type Ring = ItemOf<'/v1/keys'>;

const inUse = ({ secrets }: Ring): Ring['secrets'] =>
  secrets.filter(({ state }) => state === 'active');

const RING_COLUMNS: Column<Ring>[] = [
  { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} tab="keys" /> },
  { header: 'State', cell: ({ inDoubt }) => <Status state={inDoubt ? 'in-doubt' : 'active'} /> },
  {
    header: 'Kinds',
    kind: 'prose',
    cell: (ring) => [...new Set(inUse(ring).map(({ kind }) => kind))].sort().join(', '),
  },
  { header: 'In use', kind: 'number', cell: (ring) => count(inUse(ring).length) },
  {
    header: 'Oldest',
    kind: 'number',
    cell: (ring) => counted(Math.max(0, ...inUse(ring).map(({ ageDays }) => ageDays)), 'day'),
  },
];

const ROTATION_COLUMNS: Column<ItemOf<'/v1/key-rotations'>>[] = [
  {
    header: 'Renews',
    cell: ({ id, task }) => <Link to={`/keys/rotations/${id}`}>{words(task)}</Link>,
  },
  { header: 'Meters', cell: ({ target }) => <TargetName target={target} /> },
  { header: 'Progress', cell: ({ states }) => <Tally states={states} /> },
  { header: 'Started', cell: ({ createdAt }) => <Time at={createdAt} /> },
  { header: 'Origin', cell: ({ origin }) => origin },
];

export function KeysPage(): ReactNode {
  const { tab } = useParams();
  return (
    <Page
      title="Keys and certificates"
      about="Ages and versions only. No secret ever reaches the console."
      actions={<RotateKeys />}
    >
      <Tabs
        tabs={{ Keys: '/keys', Certificates: '/keys/certificates', Rotations: '/keys/rotations' }}
      />
      {tab === undefined && <Rings />}
      {tab === 'certificates' && <FleetCertificates />}
      {tab === 'rotations' && <Rotations />}
    </Page>
  );
}

function Rings(): ReactNode {
  return (
    <Panel>
      <List
        label="Keys"
        listing={usePages('/v1/keys', {})}
        columns={RING_COLUMNS}
        empty="No keys are stored. They come with the import of meters."
      />
    </Panel>
  );
}

function Rotations(): ReactNode {
  return (
    <Panel>
      <List
        label="Rotations"
        listing={usePages('/v1/key-rotations', {})}
        columns={ROTATION_COLUMNS}
        empty="No key has been rotated yet."
      />
    </Panel>
  );
}
