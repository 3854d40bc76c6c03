import { join } from 'node:path';
import { topics } from '@meterhead/contracts';
import Sqlite from 'better-sqlite3';
import { waitFor } from '../../../../e2e/support/wait-for.js';
import { Collection } from '../store/collection.js';
import { embeddedSettings, logger, open, useBackend } from '../testing/backends.js';
import { busContract } from '../testing/bus-contract.js';
import { job } from '../testing/messages.js';
import { storeContract } from '../testing/store-contract.js';
import { Database } from './database.js';
import { SqliteBus } from './sqlite-bus.js';
import { SqliteStore } from './sqlite-store.js';

describe('the SQLite store', () => storeContract(embeddedSettings()));
describe('the SQLite bus', () => busContract(embeddedSettings()));

describe('the log', () => {
  const settings = embeddedSettings();
  const backend = useBackend(settings);

  test('is trimmed only where it is both consumed and past retention', async () => {
    const { bus } = backend;
    const reader = new Sqlite(join(settings.METERHEAD_DATA, 'meterhead.db'), { readonly: true });
    const kept = () => reader.prepare('SELECT key FROM log').pluck().all();
    let consumed = false;
    const subscriber = bus.subscribe({
      topic: topics.jobs,
      group: 'g',
      handle: async () => (consumed = true),
    });
    await bus.publish(topics.jobs, [job('1', 'consumed')]);
    await waitFor(() => consumed);
    await subscriber.stop();
    await bus.publish(topics.jobs, [job('2', 'waiting')]);

    await bus.trim(topics.jobs);
    expect(kept()).toEqual(['consumed', 'waiting']);
    await bus.trim(topics.jobs, Date.now() + 8 * 86_400_000);
    expect(kept()).toEqual(['waiting']);
    reader.close();
  });
});

describe('the database', () => {
  const [newer, full] = [embeddedSettings(), embeddedSettings()];

  test('of a newer release is refused', async () => {
    new Sqlite(join(newer.METERHEAD_DATA, 'meterhead.db')).exec('PRAGMA user_version = 99').close();
    await expect(open(newer)).rejects.toMatchObject({ code: 'newer-format' });
  });

  test('when full, fails commits as retryable and takes them again once there is room', async () => {
    const notes = new Collection('test.notes');
    const database = new Database(full.METERHEAD_DATA);
    const store = new SqliteStore(database, new SqliteBus(database, logger), [notes]);
    const writes = [notes.put({ id: 'big', bytes: new Uint8Array(500_000) })];
    database.define('PRAGMA max_page_count = 20');
    await expect(store.commit(writes)).rejects.toMatchObject({ retryable: true });
    expect(database.fault.message).toContain('full');
    database.define('PRAGMA max_page_count = 1000');
    await store.commit(writes);
    expect([database.fault, await store.count(notes)]).toEqual([undefined, 1]);
    await database.close();
  });
});
