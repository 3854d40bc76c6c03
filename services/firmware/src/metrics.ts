import { MINUTE_MS } from '@meterhead/cosem';
import { Gauges, Store, type Sample } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { CAMPAIGN_STATES, campaigns, isOpen, type Campaign } from './campaigns/campaign.js';
import { busyMembers, shareDone, tallyOf } from './campaigns/tally.js';

const NEWEST_CAMPAIGNS = 200;

@Injectable()
export class CampaignMetrics {
  constructor(
    private readonly store: Store,
    gauges: Gauges,
  ) {
    gauges.add({
      name: 'meterhead.campaigns',
      description: 'The newest firmware campaigns, by state.',
      read: async () => {
        const all = await this.newest();
        const countOf = (state: string): number => all.filter((one) => one.state === state).length;
        return CAMPAIGN_STATES.map((state) => [countOf(state), { state }]);
      },
    });
    gauges.add({
      name: 'meterhead.campaign.progress_ratio',
      description: 'How far each open campaign has come, from 0 to 1.',
      reuseMs: MINUTE_MS,
      read: async () =>
        Promise.all((await this.newest()).filter(isOpen).map((one) => this.progress(one))),
    });
  }

  private async newest(): Promise<Campaign[]> {
    return (await this.store.page(campaigns, { descending: true, limit: NEWEST_CAMPAIGNS })).items;
  }

  private async progress(campaign: Campaign): Promise<Sample> {
    const tally = await tallyOf(this.store, campaign);
    const busy = await busyMembers(this.store, campaign);
    return [shareDone(campaign, tally, busy), { campaign: campaign.id }];
  }
}
