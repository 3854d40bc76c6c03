import { MeterheadError } from '@meterhead/dlms';
import type { Collection, Document, Stored, Write } from './collection.js';

export type Key = string | number;

/** A stretch of one index, or of the ids when no index is named. Strings order by code point. */
export interface Range {
  readonly index?: string;
  /** Values for the leading fields of the index. */
  readonly equal?: readonly Key[];
  /** Bounds on the next field, which is the id after the last one: from <= field < to. */
  readonly from?: Key;
  readonly to?: Key;
  readonly descending?: boolean;
}

export interface PageRequest extends Range {
  readonly limit: number;
  /** The `next` of the page before. */
  readonly after?: string;
}

export interface Page<T> {
  readonly items: T[];
  /** An opaque cursor, or null on the last page. */
  readonly next: string | null;
}

/** A condition of a commit did not hold, so none of its writes were made. */
export class ConflictError extends MeterheadError {
  constructor(message = 'The data changed while it was being updated. Try again.') {
    super('conflict', message, { retryable: true });
  }
}

const SCAN_PAGE = 500;
const CONFLICT_ATTEMPTS = 20;

/** Durable documents. While the database is down, every method throws a retryable error. */
export abstract class Store {
  /** The documents that exist, by id. */
  abstract getMany<T extends Document>(
    collection: Collection<T>,
    ids: readonly string[],
  ): Promise<Map<string, Stored<T>>>;

  abstract page<T extends Document>(
    collection: Collection<T>,
    request: PageRequest,
  ): Promise<Page<Stored<T>>>;

  abstract count<T extends Document>(collection: Collection<T>, range?: Range): Promise<number>;

  /**
   * Makes all of the writes or none, and resolves once they are durable. A document may appear
   * only once. Messages made with `announce` are published if and only if the commit happens.
   */
  abstract commit(writes: readonly Write[]): Promise<void>;

  async get<T extends Document>(
    collection: Collection<T>,
    id: string,
  ): Promise<Stored<T> | undefined> {
    return (await this.getMany(collection, [id])).get(id);
  }

  /** A whole range, a page at a time, in bounded memory. */
  async *scan<T extends Document>(
    collection: Collection<T>,
    range: Range = {},
    limit = SCAN_PAGE,
  ): AsyncGenerator<Stored<T>[]> {
    let after: string | undefined;
    do {
      const page = await this.page(collection, { ...range, limit, after });
      if (page.items.length > 0) yield page.items;
      after = page.next ?? undefined;
    } while (after !== undefined);
  }
}

/** Repeats a read-then-commit step while other writers get in first. */
export async function retryOnConflict<T>(step: () => Promise<T>): Promise<T> {
  for (let attempt = 1; ; attempt++) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof ConflictError) || attempt === CONFLICT_ATTEMPTS) throw error;
      await new Promise((resume) => setTimeout(resume, Math.random() * attempt * attempt));
    }
  }
}
