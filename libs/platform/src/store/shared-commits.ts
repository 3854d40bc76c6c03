import { OutageError } from '../errors.js';
import { Batcher } from '../work/batcher.js';
import type { Write } from './collection.js';
import type { Store } from './store.js';

const COMMITS_AT_ONCE = 64;

/**
 * Lets many small commits that seldom conflict share one transaction. If that is refused, each is
 * made alone, so every caller gets the outcome of its own writes.
 */
export class SharedCommits {
  private readonly batcher = new Batcher(
    (commits: (readonly Write[])[]) => this.together(commits),
    COMMITS_AT_ONCE,
  );

  constructor(private readonly store: Store) {}

  async commit(writes: readonly Write[]): Promise<void> {
    const isMade = await this.batcher.add(writes);
    if (!isMade) await this.store.commit(writes);
  }

  private async together(commits: readonly (readonly Write[])[]): Promise<boolean[]> {
    try {
      await this.store.commit(commits.flat());
      return commits.map(() => true);
    } catch (error) {
      // After an outage the commit may have happened, so it must not be made again.
      if (error instanceof OutageError || commits.length === 1) throw error;
      return commits.map(() => false);
    }
  }
}
