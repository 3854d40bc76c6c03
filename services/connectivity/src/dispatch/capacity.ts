import { Collection, type Store, type Stored, type Write } from '@meterhead/platform';
import type { Resource } from '../queue/resources.js';

interface Share {
  readonly replica: string;
  readonly sessions: number;
  /** A replica that dies gives its share back by not renewing it. */
  readonly until: number;
}

/** Who is using the resource with this id. */
interface Usage {
  readonly id: string;
  readonly shares: readonly Share[];
}

export const usages = new Collection<Usage>('connectivity.usages');

export async function isUsedElsewhere(store: Store, id: string, replica: string): Promise<boolean> {
  return sharesOfOthers(await store.get(usages, id), replica).length > 0;
}

function sharesOfOthers(usage: Usage | undefined, replica: string): Share[] {
  return usage?.shares.filter((one) => one.replica !== replica && one.until > Date.now()) ?? [];
}

/** One round of handing out sessions, on one reading of what other replicas use. */
export interface Allotment {
  /** Takes a session on each of the resources, unless one of them is full. */
  tryTake(resources: readonly Resource[]): boolean;
  /** To commit with the claims, so that two replicas cannot both take a last place. */
  writes(): Write[];
  committed(): void;
}

/** This replica's share of the ports and cells that take only so many sessions. */
export class Capacity {
  private readonly sessions = new Map<string, number>();
  /** What the store says of us, for the resources where it says anything. */
  private readonly published = new Map<string, Share>();

  constructor(
    private readonly store: Store,
    private readonly replica: string,
    private readonly leaseMs: number,
  ) {}

  giveBack(resources: readonly Resource[]): void {
    for (const { id } of resources) this.count(id, -1);
  }

  /** Also publishes the sessions that have ended, and renews the rest. */
  async allot(wanted: readonly Resource[]): Promise<Allotment> {
    const now = Date.now();
    const ids = new Set([...wanted.map(({ id }) => id), ...this.outdated(now)]);
    const stored = await this.store.getMany(usages, [...ids]);
    const others = (id: string): Share[] => sharesOfOthers(stored.get(id), this.replica);

    const taken: Resource[] = [];
    const shares = new Map<string, Share>();
    const ours = (id: string): number =>
      (this.sessions.get(id) ?? 0) + taken.filter((one) => one.id === id).length;

    return {
      tryTake: (resources) => {
        const inUse = (id: string): number =>
          others(id).reduce((sum, { sessions }) => sum + sessions, ours(id));
        const fits = resources.every(({ id, limit }) => inUse(id) < limit);
        if (fits) taken.push(...resources);
        return fits;
      },
      writes: () => {
        const changed = new Set([...taken.map(({ id }) => id), ...this.outdated(now)]);
        return [...changed]
          .filter((id) => ids.has(id))
          .flatMap((id) => {
            const share = { replica: this.replica, sessions: ours(id), until: now + this.leaseMs };
            shares.set(id, share);
            return usageWrite(id, [...others(id), share], stored.get(id));
          });
      },
      committed: () => {
        for (const { id } of taken) this.count(id, 1);
        for (const [id, share] of shares) {
          if (share.sessions > 0) this.published.set(id, share);
          else this.published.delete(id);
        }
      },
    };
  }

  private outdated(now: number): string[] {
    const isOutdated = ([id, { sessions, until }]: [string, Share]): boolean =>
      sessions !== this.sessions.get(id) || until - now < this.leaseMs / 2;
    return [...this.published].filter(isOutdated).map(([id]) => id);
  }

  private count(id: string, change: number): void {
    const sessions = (this.sessions.get(id) ?? 0) + change;
    if (sessions > 0) this.sessions.set(id, sessions);
    else this.sessions.delete(id);
  }
}

function usageWrite(id: string, all: Share[], stored: Stored<Usage> | undefined): Write | [] {
  const shares = all.filter(({ sessions }) => sessions > 0);
  if (shares.length > 0) return usages.save({ id, shares }, stored);
  return stored ? usages.deleteUnchanged(stored) : [];
}
