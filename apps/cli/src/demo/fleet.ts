import { MeterheadError } from '@meterhead/dlms';
import type { HeadEnd } from '@meterhead/platform';
import { startFleet, type Fleet, type FleetOptions } from '@meterhead/simulator';
import { stringify } from 'csv-stringify/sync';

interface Part extends FleetOptions {
  readonly profile: string;
  readonly group: string;
  readonly share: number;
  readonly reached: 'dialled' | 'dials in' | 'pushes';
}

const policy = 'authenticated-encrypted';

const PARTS: readonly Part[] = [
  { profile: 'ksmw', group: 'vienna', share: 12, reached: 'dialled' },
  { profile: 'ksmw', group: 'graz', share: 6, reached: 'dials in' },
  { profile: 'ksmw', group: 'linz', share: 8, reached: 'pushes' },
  { profile: 'is15959-c', group: 'pune', share: 10, reached: 'dialled', policy },
  { profile: 'sl7000', group: 'industry', share: 4, reached: 'dialled' },
  { profile: 'generic', group: 'trial', share: 10, reached: 'dialled' },
];

const sharesOf = (parts: readonly Part[]): number =>
  parts.reduce((sum, { share }) => sum + share, 0);

/** Each group has a meter, and its share of the others. */
export function partsOf(count: number): (Part & { readonly count: number })[] {
  const spare = count - PARTS.length;
  const upTo = (end: number): number =>
    Math.round((spare * sharesOf(PARTS.slice(0, end))) / sharesOf(PARTS));
  return PARTS.map((part, index) => ({ ...part, count: 1 + upTo(index + 1) - upTo(index) }));
}

export interface DemoGroup extends Part {
  readonly fleet: Fleet;
}

/** Simulated meters of every family, some pulled and some pushing. */
export class DemoFleet {
  readonly groups: DemoGroup[] = [];

  constructor(private readonly ports: HeadEnd['ports']) {}

  get pushAddress(): string {
    return `tcp://127.0.0.1:${this.ports.pushPort ?? 0}`;
  }

  fleetOf(name: string): Fleet {
    const found = this.groups.find(({ group }) => group === name);
    if (found) return found.fleet;
    throw new MeterheadError('unknown-group', `The demo has no group "${name}".`);
  }

  async start(count: number, days: number): Promise<void> {
    for (const [index, part] of partsOf(count).entries()) {
      const fleet = await startFleet({
        ...part,
        first: index * 10_000 + 1,
        days,
        via:
          part.reached === 'dials in'
            ? `inbound://127.0.0.1:${this.ports.inboundPort ?? 0}`
            : undefined,
      });
      this.groups.push({ ...part, fleet });
    }
  }

  inventories(): string[] {
    return this.groups.map(({ fleet, reached }) => {
      const rows = [...fleet.inventory()].map((row) =>
        reached === 'pushes' ? { ...row, link: 'push:' } : row,
      );
      return stringify(rows, { header: true });
    });
  }

  async push(): Promise<void> {
    for (const { fleet, reached } of this.groups) {
      if (reached === 'pushes') await fleet.push(this.pushAddress);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.groups.map(({ fleet }) => fleet.close()));
  }
}
