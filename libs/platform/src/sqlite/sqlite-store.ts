import { isAnnouncement } from '../bus/outbox.js';
import type { Collection, Document, Stored, Write } from '../store/collection.js';
import { refuseRepeats, undeclared } from '../store/commit-rules.js';
import { pageFrom, type Declared } from '../store/index-keys.js';
import { Store, type Page, type PageRequest, type Range } from '../store/store.js';
import type { Database } from './database.js';
import type { SqliteBus } from './sqlite-bus.js';
import { Table } from './table.js';

export class SqliteStore extends Store {
  private readonly tables = new Map<string, Table>();

  constructor(
    private readonly database: Database,
    private readonly bus: SqliteBus,
    collections: readonly Declared[],
  ) {
    super();
    for (const collection of collections) {
      this.tables.set(collection.name, new Table(database, collection));
    }
  }

  getMany<T extends Document>(
    collection: Collection<T>,
    ids: readonly string[],
  ): Promise<Map<string, Stored<T>>> {
    return this.database.read(() => {
      const found = this.table(collection.name).getMany<T>(ids);
      return new Map(found.map((document) => [document.id, document]));
    });
  }

  page<T extends Document>(
    collection: Collection<T>,
    request: PageRequest,
  ): Promise<Page<Stored<T>>> {
    return this.database.read(() => {
      const found = this.table(collection.name).find<T>(request, request.limit + 1);
      return pageFrom(collection, request, found);
    });
  }

  count<T extends Document>(collection: Collection<T>, range: Range = {}): Promise<number> {
    return this.database.read(() => this.table(collection.name).count(range));
  }

  async commit(writes: readonly Write[]): Promise<void> {
    if (writes.length === 0) return;
    refuseRepeats(writes);
    await this.database.write(() => {
      for (const write of writes) {
        // The log is in the same database, so an announcement needs no outbox and no relay.
        if (isAnnouncement(write)) this.bus.append(write.document.topic, write.document);
        else this.table(write.collection).apply(write);
      }
    });
  }

  private table(name: string): Table {
    const table = this.tables.get(name);
    if (!table) throw undeclared(name);
    return table;
  }
}
