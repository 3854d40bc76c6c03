import { setTimeout as sleep } from 'node:timers/promises';
import { MeterheadError } from '@meterhead/dlms';
import { path, patiently, type Api } from './api.js';
import type { Columns, Output } from './output.js';

export interface Campaign {
  readonly id: string;
  readonly image: string;
  readonly state: string;
  readonly cause: string | null;
  readonly eligible: number;
  readonly wave: number;
  readonly waves: number;
  readonly steps: Readonly<Record<string, number>>;
  readonly share: number;
  readonly estimatedFinish: string | null;
}

interface Member {
  readonly meterId: string;
  readonly wave: number | null;
  readonly step: string;
  readonly transferred: number;
  readonly cause: string | null;
}

const POLL_MS = 500;

const percent = (share: number): string => `${Math.floor(share * 100)}%`;
const waveOf = ({ wave, waves }: Campaign): string =>
  wave === 0 ? 'canary' : `${wave}/${waves - 1}`;
const stepsOf = ({ steps }: Campaign): string =>
  Object.entries(steps)
    .flatMap(([step, count]) => (count > 0 ? `${count} ${step}` : []))
    .join(', ');

export const campaignColumns: Columns<Campaign> = {
  id: (campaign) => campaign.id,
  image: (campaign) => campaign.image,
  state: (campaign) => campaign.state,
  wave: waveOf,
  done: (campaign) => percent(campaign.share),
  meters: stepsOf,
  finish: (campaign) => campaign.estimatedFinish,
};

export function showMembers(
  api: Api,
  id: string,
  step: string | undefined,
  out: Output,
): Promise<void> {
  return out.table(api.list<Member>(path`/v1/firmware/campaigns/${id}/meters`, { step }), {
    meter: (member) => member.meterId,
    wave: (member) => member.wave,
    step: (member) => member.step,
    transferred: (member) => percent(member.transferred),
    cause: (member) => member.cause,
  });
}

/** Shows a campaign live until it ends or needs a person. Throws unless all went well. */
export async function watchCampaign(api: Api, id: string, out: Output): Promise<void> {
  const current = (): Promise<Campaign> =>
    patiently(() => api.get(path`/v1/firmware/campaigns/${id}`));
  let campaign = await current();
  const progress = out.progress(campaign.image, 100);
  try {
    while (campaign.state === 'planning' || campaign.state === 'running') {
      const finish = campaign.estimatedFinish
        ? `; done by ${campaign.estimatedFinish.slice(0, 16)}Z`
        : '';
      const detail = `wave ${waveOf(campaign)}: ${stepsOf(campaign)}${finish}`;
      progress.update(Math.floor(campaign.share * 100), detail);
      await sleep(POLL_MS);
      campaign = await current();
    }
  } finally {
    progress.stop();
  }

  await out.table([campaign], campaignColumns);
  const { state, cause, steps } = campaign;
  if (steps.failed) await showMembers(api, id, 'failed', out);
  if (state === 'awaiting-approval')
    out.note(`Activate this wave with: meterhead firmware approve ${id}`);
  else if (state !== 'completed' || steps.failed) {
    throw new MeterheadError(
      'campaign-failed',
      cause ?? `The campaign is ${state}: ${stepsOf(campaign)}.`,
    );
  }
}
