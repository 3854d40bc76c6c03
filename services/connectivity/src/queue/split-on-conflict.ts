import { ConflictError, retryOnConflict } from '@meterhead/platform';

/**
 * Commits for many meters at once, and in halves after a conflict. Among many busy queues one has
 * always just changed, so trying the whole again might never succeed.
 */
export async function splitOnConflict<T>(
  items: readonly T[],
  commit: (part: readonly T[]) => Promise<void>,
): Promise<void> {
  if (items.length <= 1) return retryOnConflict(() => commit(items));
  try {
    await commit(items);
  } catch (error) {
    if (!(error instanceof ConflictError)) throw error;
    const half = Math.ceil(items.length / 2);
    await splitOnConflict(items.slice(0, half), commit);
    await splitOnConflict(items.slice(half), commit);
  }
}
