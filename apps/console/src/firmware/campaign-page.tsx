import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { REFRESH, useGet, usePages } from '../api/queries';
import type { ItemOf } from '../api/types';
import { List, type Column } from '../elements/data-table';
import { labelled, SelectFilter, useChoice } from '../elements/filters';
import { MeterLink } from '../elements/links';
import { Facts, Page, Panel } from '../elements/page';
import { Loaded, Notice } from '../elements/states';
import { Status, Tally } from '../elements/status';
import { TargetName } from '../elements/target';
import { count, percent } from '../elements/text';
import { Time } from '../elements/time';
import { CampaignCommands } from './campaign-commands';

const STEPS = [
  'transfer',
  'read',
  'activate',
  'confirm',
  'soak',
  'upgraded',
  'failed',
  'not-eligible',
] as const;
const LIVE = { refresh: REFRESH.live };

const waveName = (wave: number): string => (wave === 0 ? 'Canary' : `Wave ${wave}`);

/** The API has the meters of a later wave at their first step already. */
const NOT_BEGUN = <Status state="not-begun" />;

const waveColumns = (present: number): Column<ItemOf<'/v1/firmware/campaigns/{id}/waves'>>[] => [
  { header: 'Wave', cell: ({ wave }) => <b>{waveName(wave)}</b> },
  { header: 'Meters', kind: 'number', cell: ({ meters }) => count(meters) },
  {
    header: 'Steps',
    cell: ({ wave, steps, meters }) =>
      wave > present && steps.transfer === meters ? NOT_BEGUN : <Tally states={steps} />,
  },
];

const memberColumns = (present: number): Column<ItemOf<'/v1/firmware/campaigns/{id}/meters'>>[] => [
  { header: 'Meter', cell: ({ meterId }) => <MeterLink id={meterId} /> },
  { header: 'Wave', cell: ({ wave }) => wave !== null && waveName(wave) },
  {
    header: 'Step',
    cell: ({ wave, step }) =>
      step === 'transfer' && (wave ?? 0) > present ? NOT_BEGUN : <Status state={step} />,
  },
  { header: 'Transferred', kind: 'number', cell: ({ transferred }) => percent(transferred, 1) },
  { header: 'Cause', kind: 'prose', cell: ({ cause }) => cause },
];

export function CampaignPage(): ReactNode {
  const path = { id: useParams().id ?? '' };
  const step = useChoice('step', STEPS);
  const query = useGet('/v1/firmware/campaigns/{id}', { path }, LIVE);
  const waves = useGet('/v1/firmware/campaigns/{id}/waves', { path }, LIVE);
  const members = usePages('/v1/firmware/campaigns/{id}/meters', { path, query: { step } }, LIVE);
  const known = query.data;

  return (
    <Page
      title={known?.image ?? 'Campaign'}
      parent={{ to: '/firmware', label: 'Firmware' }}
      badge={known && <Status state={known.state} />}
      actions={known && <CampaignCommands campaign={known} />}
    >
      <Loaded query={query}>
        {(campaign) => (
          <>
            {campaign.cause !== null && <Notice tone="warn">{campaign.cause}</Notice>}
            <Panel>
              <Facts
                facts={{
                  Meters: <TargetName target={{ group: campaign.group ?? undefined }} />,
                  Eligible: count(campaign.eligible),
                  Progress: percent(campaign.share, 1),
                  Started: <Time at={campaign.createdAt} />,
                  By: campaign.createdBy,
                  'Estimated finish': campaign.estimatedFinish && (
                    <Time at={campaign.estimatedFinish} />
                  ),
                }}
              />
            </Panel>
            <Panel title="Waves">
              <List
                label="Waves"
                listing={waves}
                columns={waveColumns(campaign.wave)}
                empty="No waves have been planned yet."
              />
            </Panel>
            <Panel
              title="Meters"
              actions={<SelectFilter name="step" unset="All steps" options={labelled(STEPS)} />}
            >
              <List
                label="Meters"
                listing={members}
                columns={memberColumns(campaign.wave)}
                empty="No meter is at this step."
              />
            </Panel>
          </>
        )}
      </Loaded>
    </Page>
  );
}
