import { Collection, purge, type Store } from '@meterhead/platform';

/** A page of the meters that a held batch is for. An approval covers these and no others. */
export interface RosterPage {
  readonly id: string;
  readonly meterIds: readonly string[];
  readonly next: string | null;
}

export const rosters = new Collection<RosterPage>('fleet.rosters');

export const FIRST_PAGE = '0';

export const rosterId = (batchId: string, page: string): string => `${batchId}/${page}`;

export function deleteRoster(store: Store, batchId: string): Promise<void> {
  return purge(store, rosters, { from: rosterId(batchId, ''), to: rosterId(batchId, '~') });
}

export function eraseFromRosters(store: Store, erased: ReadonlySet<string>): Promise<void> {
  return purge(store, rosters, {}, (page) => {
    const meterIds = page.meterIds.filter((id) => !erased.has(id));
    return meterIds.length < page.meterIds.length ? [rosters.put({ ...page, meterIds })] : [];
  });
}
