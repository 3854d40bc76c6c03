import { Group, Progress } from '@mantine/core';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { usePages } from '../api/queries';
import type { Campaign, ItemOf } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { Page, Panel } from '../elements/page';
import { Status } from '../elements/status';
import { TargetName } from '../elements/target';
import { count, percent } from '../elements/text';
import { Time } from '../elements/time';
import { StartCampaign } from './start-campaign';
import { UploadImage } from './upload-image';

const CAMPAIGN_COLUMNS: Column<Campaign>[] = [
  { header: 'Image', cell: ({ id, image }) => <Link to={`/firmware/${id}`}>{image}</Link> },
  { header: 'State', cell: ({ state }) => <Status state={state} /> },
  { header: 'Meters', cell: ({ group }) => <TargetName target={{ group: group ?? undefined }} /> },
  {
    header: 'Progress',
    cell: ({ share }) => (
      <Group gap="sm" wrap="nowrap">
        <Progress w={110} value={share * 100} aria-label="Progress" />
        {percent(share, 1)}
      </Group>
    ),
  },
  { header: 'Started', cell: ({ createdAt }) => <Time at={createdAt} /> },
  { header: 'By', cell: ({ createdBy }) => createdBy },
];

const IMAGE_COLUMNS: Column<ItemOf<'/v1/firmware/images'>>[] = [
  { header: 'Image', cell: ({ identifier }) => <b>{identifier}</b> },
  { header: 'Version', cell: ({ version }) => version },
  { header: 'Bytes', kind: 'number', cell: ({ size }) => count(size) },
  { header: 'Signed by', cell: ({ signedBy }) => signedBy },
  {
    header: 'Fits',
    cell: (image) => [...image.fitsProfiles, ...image.fitsVersions].join(', ') || 'Any',
  },
  {
    header: 'Actions',
    kind: 'actions',
    cell: ({ identifier }) => <StartCampaign image={identifier} />,
  },
];

export function FirmwarePage(): ReactNode {
  return (
    <Page
      title="Firmware"
      about="A campaign upgrades a canary, then waves, and halts by itself on failures."
      actions={<UploadImage />}
    >
      <Panel title="Campaigns">
        <List
          label="Campaigns"
          listing={usePages('/v1/firmware/campaigns', {})}
          columns={CAMPAIGN_COLUMNS}
          empty="No campaigns yet. Start one from an image."
        />
      </Panel>
      <Panel title="Images">
        <List
          label="Images"
          listing={usePages('/v1/firmware/images', {})}
          columns={IMAGE_COLUMNS}
          idOf={({ identifier }) => identifier}
          empty="No image has been uploaded."
        />
      </Panel>
    </Page>
  );
}
