import type { Collection, Document, Stored, Write } from './collection.js';
import type { Range, Store } from './store.js';

/**
 * Deletes a range, a page to a commit.
 * @param writesFor What to delete for each document, if not just that. None keeps it.
 */
export async function purge<T extends Document>(
  store: Store,
  collection: Collection<T>,
  { signal, ...range }: Range & { readonly signal?: AbortSignal },
  writesFor: (document: Stored<T>) => Write[] = ({ id }) => [collection.delete(id)],
): Promise<void> {
  for await (const page of store.scan(collection, range)) {
    signal?.throwIfAborted();
    const writes = page.flatMap(writesFor);
    if (writes.length > 0) await store.commit(writes);
  }
}
