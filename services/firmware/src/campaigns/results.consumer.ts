import { topics, type JobResult } from '@meterhead/contracts';
import { Consume, retryOnConflict, Store, type Write } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { campaigns } from './campaign.js';
import { meterFirmware } from './eligibility.js';
import { campaignOf } from './member-jobs.js';
import { afterJob, memberChange, memberId, members } from './member.js';
import { Runner } from './runner.js';

@Controller()
export class ResultsConsumer {
  constructor(
    private readonly store: Store,
    private readonly runner: Runner,
  ) {}

  @Consume(topics.jobResults)
  async record(results: JobResult[]): Promise<void> {
    const ours = results.filter(({ origin, state }) => campaignOf(origin) && state !== 'retrying');
    const versions = new Map(results.flatMap(versionsIn));
    if (ours.length + versions.size === 0) return;
    await retryOnConflict(async () => {
      await this.store.commit([...(await this.steps(ours)), ...(await this.versions(versions))]);
    });
    this.runner.wake();
  }

  private async steps(results: readonly JobResult[]): Promise<Write[]> {
    const byJob = new Map(results.map((result) => [result.jobId, result]));
    const ids = results.map(({ origin, meterId }) => memberId(campaignOf(origin) ?? '', meterId));
    const found = [...(await this.store.getMany(members, ids)).values()];
    const theirs = await this.store.getMany(campaigns, [
      ...new Set(found.map((one) => one.campaignId)),
    ]);
    return found.flatMap((member) => {
      const [result, campaign] = [byJob.get(member.job?.id ?? ''), theirs.get(member.campaignId)];
      return result && campaign ? memberChange(afterJob(member, campaign, result), member) : [];
    });
  }

  private async versions(seen: ReadonlyMap<string, string[]>): Promise<Write[]> {
    const stored = await this.store.getMany(meterFirmware, [...seen.keys()]);
    return [...seen].flatMap(([id, running]) => {
      const known = stored.get(id);
      if (known?.running.join() === running.join()) return [];
      return meterFirmware.save({ id, running, campaignId: known?.campaignId ?? null }, known);
    });
  }
}

function versionsIn({ meterId, operation, result }: JobResult): [string, string[]][] {
  if (result === null || !/^(read-identity|transfer-image|activate-image)$/.test(operation))
    return [];
  const answer = JSON.parse(result) as { running?: string[]; firmwareVersion?: string | null };
  const running = answer.running ?? [answer.firmwareVersion ?? []].flat();
  return running.length > 0 ? [[meterId, running]] : [];
}
