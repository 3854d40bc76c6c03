import type { Store } from '@meterhead/platform';
import type { Campaign } from './campaign.js';
import { members, STEPS, type Member, type Step } from './member.js';

export type Tally = Readonly<Record<Step, number>>;

/** Transferring is this much of the work on a meter. */
const TRANSFER_WEIGHT = 0.8;

/** Meters only move on through the steps, so counting in their order misses none that is open. */
export async function tallyOf(
  store: Store,
  { id }: Campaign,
  from?: number,
  to?: number,
): Promise<Tally> {
  const tally = {} as Record<Step, number>;
  for (const step of STEPS) {
    tally[step] = await store.count(members, { index: 'byStep', equal: [id, step], from, to });
  }
  return tally;
}

export async function busyMembers(store: Store, { id }: Campaign): Promise<Member[]> {
  const busy: Member[] = [];
  for await (const page of store.scan(members, { index: 'busy', equal: [id] })) busy.push(...page);
  return busy;
}

/** How far a campaign has come, from 0 to 1. */
export function shareDone({ eligible }: Campaign, tally: Tally, busy: readonly Member[]): number {
  const transferring = busy.filter(({ step }) => step === 'transfer');
  const partly = transferring.reduce((sum, { transferred }) => sum + transferred, 0);
  const transferred = tally.read + tally.activate + tally.confirm + tally.soak;
  const left = tally.transfer + transferred - TRANSFER_WEIGHT * (transferred + partly);
  return eligible === 0 ? 0 : Math.min(Math.max(1 - left / eligible, 0), 1);
}
