import { SECOND_MS } from '@meterhead/cosem';
import type { Resource } from '../queue/resources.js';

/** Counts the sessions that this replica has started in the present second. */
export class Pace {
  private second = 0;
  private total = 0;
  private readonly starts = new Map<string, number>();

  constructor(private readonly perSecond: number) {}

  get room(): number {
    this.tick();
    return this.perSecond - this.total;
  }

  allows(resources: readonly Resource[]): boolean {
    this.tick();
    return resources.every(
      ({ id, perSecond = Infinity }) => (this.starts.get(id) ?? 0) < perSecond,
    );
  }

  started(resources: readonly Resource[]): void {
    this.total++;
    for (const { id, perSecond } of resources) {
      if (perSecond !== undefined) this.starts.set(id, (this.starts.get(id) ?? 0) + 1);
    }
  }

  private tick(): void {
    const second = Math.floor(Date.now() / SECOND_MS);
    if (second === this.second) return;
    this.second = second;
    this.total = 0;
    this.starts.clear();
  }
}
