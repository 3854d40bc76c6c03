import { topics } from '@meterhead/contracts';
import fc from 'fast-check';
import { SchemaStore } from '../schemas/schema-store.js';
import { Collection } from '../store/collection.js';
import { migrate, reindex } from '../store/migrations.js';
import { SharedCommits } from '../store/shared-commits.js';
import { ConflictError, retryOnConflict } from '../store/store.js';
import { logger, useBackend } from './backends.js';

const notes = new Collection('test.notes');
const others = new Collection('test.others');
const rows = new Collection('test.rows', { byPlace: ['place', 'time'] });

const compare = (a, b) =>
  typeof a === 'number' ? a - b : Buffer.compare(Buffer.from(a), Buffer.from(b));

/** What every Store adapter must do. */
export function storeContract(settings) {
  const backend = useBackend(settings, [notes, others, rows]);
  const commit = (...writes) => backend.store.commit(writes);
  const get = (id, collection = notes) => backend.store.get(collection, id);
  const idsOf = async (collection, range, limit = 3) => {
    const ids = [];
    for await (const page of backend.store.scan(collection, range, limit))
      ids.push(...page.map(({ id }) => id));
    return ids;
  };

  test('a document comes back as it was written, also after reopening', async () => {
    const write = notes.put({
      id: '$odd.id ü😀',
      numbers: [0, -1.5, 2 ** 53 - 1, 1_800_000_000_000],
      nothing: null,
      nested: { '1-0:1.8.0.255': [{ bytes: Uint8Array.of(0, 255), $gt: true }], empty: {} },
    });
    await commit(write);
    await backend.reopen();
    const found = await get(write.id);
    expect(found).toEqual(write.document);
    expect(Buffer.isBuffer(found.nested['1-0:1.8.0.255'][0].bytes)).toBe(false);
    expect([...(await backend.store.getMany(notes, ['none', write.id])).keys()]).toEqual([
      write.id,
    ]);
  });

  test('an overwrite drops old fields, and a delete needs no document', async () => {
    await commit(notes.put({ id: 'over', old: 1 }));
    await commit(notes.put({ id: 'over' }), notes.delete('never-there'));
    expect(await get('over')).not.toHaveProperty('old');
    await commit(notes.delete('over'));
    expect(await get('over')).toBeUndefined();
  });

  test.each([
    ['an insert of a taken id', (stale) => notes.save(stale, undefined)],
    ['a save of a changed document', (stale) => notes.save(stale, stale)],
    ['a delete of a changed document', (stale) => notes.deleteUnchanged(stale)],
    ['a save of a deleted document', (stale) => notes.save({ id: 'gone' }, stale)],
  ])('%s undoes its whole commit, and no other', async (name, conflicting) => {
    const [stale, current] = [notes.put({ id: name }), notes.put({ id: name })];
    await commit(stale);
    await commit(current);
    await expect(commit(conflicting(stale.document))).rejects.toThrow(ConflictError);
    const outcomes = await Promise.allSettled([
      commit(others.put({ id: name }), notes.delete('x'), conflicting(stale.document)),
      commit(others.put({ id: `${name} beside` })),
    ]);
    expect(outcomes).toMatchObject([{ reason: { code: 'conflict' } }, { status: 'fulfilled' }]);
    expect(await get(name, others)).toBeUndefined();
    expect(await get(`${name} beside`, others)).toBeDefined();
    expect(await get(name)).toEqual(current.document);
  });

  test('concurrent compare-and-sets lose no update', async () => {
    const increment = () =>
      retryOnConflict(async () => {
        const counter = await get('counter');
        const value = (counter?.value ?? 0) + 1;
        await commit(
          notes.save({ id: 'counter', value }, counter),
          others.put({ id: 'last', value }),
        );
        return value;
      });
    const values = await Promise.all(Array.from({ length: 10 }, increment));
    expect(values.sort(compare)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
    expect((await get('last', others)).value).toBe(10);
  });

  test('of commits that share a transaction, only the one in conflict fails', async () => {
    const shared = new SharedCommits(backend.store);
    const insert = (id) =>
      shared.commit([notes.save({ id }, undefined), others.put({ id, at: id })]);
    await Promise.all(['shared-a', 'shared-b'].map(insert));
    await commit(others.delete('shared-b'));
    const outcomes = await Promise.allSettled(['shared-b', 'shared-c'].map(insert));
    expect(outcomes.map(({ reason }) => reason)).toEqual([expect.any(ConflictError), undefined]);
    expect(await idsOf(others, { from: 'shared-', to: 'shared.' })).toEqual([
      'shared-a',
      'shared-c',
    ]);
  });

  test('ranges, counts and pages agree with sorting in memory', async () => {
    const place = fc.constantFrom('', 'a', 'a\0', 'a\x01b', 'a\x02', 'ab', '~', '\uffff', '😀');
    const time = fc.constantFrom(-1e12, -1.5, 0, 0.25, 9, 10, 2 ** 53 - 1);
    const row = fc.record({ place: fc.option(place, { freq: 10 }), time });
    const all = fc
      .sample(row, { seed: 1, numRuns: 120 })
      .map((one, index) => ({ id: `${one.place}${index}`, ...one }));
    await commit(...all.map((one) => rows.put(one)));
    const bounded = (key) => ({
      from: fc.option(key, { nil: undefined }),
      to: fc.option(key, { nil: undefined }),
      descending: fc.boolean(),
    });
    const index = fc.constant('byPlace');
    const ranges = fc.oneof(
      fc.record(bounded(place)),
      fc.record({ index, ...bounded(place) }),
      fc.record({ index, equal: fc.tuple(place), ...bounded(time) }),
      fc.record({ index, equal: fc.tuple(place, time), ...bounded(place) }),
    );
    const agrees = fc.asyncProperty(ranges, async (range) => {
      const { equal = [], from, to } = range;
      const fields = range.index ? ['place', 'time', 'id'] : ['id'];
      const next = fields[equal.length];
      const expected = all
        .filter((one) => fields.every((field) => one[field] !== null))
        .filter((one) => equal.every((value, position) => one[fields[position]] === value))
        .filter((one) => from === undefined || compare(one[next], from) >= 0)
        .filter((one) => to === undefined || compare(one[next], to) < 0)
        .sort((a, b) => fields.map((field) => compare(a[field], b[field])).find(Boolean))
        .map(({ id }) => id);
      expect(await idsOf(rows, range, 11)).toEqual(
        range.descending ? expected.reverse() : expected,
      );
      expect(await backend.store.count(rows, range)).toBe(expected.length);
    });
    await fc.assert(agrees, { seed: 2, numRuns: 100 });
  });

  test("another query's cursor does not widen a range, and a made-up one is refused", async () => {
    await commit(...['k1', 'k2', 'm1', 'n1'].map((id) => others.put({ id })));
    const { next } = await backend.store.page(others, { from: 'k', limit: 1 });
    const page = await backend.store.page(others, { from: 'm', to: 'n', limit: 1, after: next });
    expect(page).toMatchObject({ items: [{ id: 'm1' }], next: null });
    await expect(backend.store.page(others, { limit: 1, after: '?!' })).rejects.toMatchObject({
      code: 'invalid-cursor',
    });
  });

  test('a repeated write or an undeclared collection is refused for good', async () => {
    const refusal = (code) => ({ code, retryable: false });
    await expect(commit(notes.put({ id: 'r' }), notes.delete('r'))).rejects.toMatchObject(
      refusal('repeated-write'),
    );
    await expect(commit(new Collection('test.none').put({ id: 'r' }))).rejects.toMatchObject(
      refusal('undeclared-collection'),
    );
  });

  test('migrations run once each, and newer data is refused', async () => {
    const ran = [];
    const migrations = ['a', 'b'].map((name) => ({ name, run: async () => ran.push(name) }));
    for (const count of [1, 2, 2])
      await migrate(backend.store, 'test', migrations.slice(0, count), logger);
    expect(ran).toEqual(['a', 'b']);
    await expect(migrate(backend.store, 'test', [], logger)).rejects.toMatchObject({
      code: 'newer-format',
    });
  });

  test('a compatible schema is registered once, and an incompatible one is refused', async () => {
    const schemas = new SchemaStore(backend.store);
    const record = (...fields) => JSON.stringify({ type: 'record', name: 'R', fields });
    const first = record({ name: 'a', type: 'int' });
    const second = record({ name: 'a', type: 'int' }, { name: 'b', type: 'int', default: 0 });
    for (const versions of [[first], [first, second], [first]])
      await schemas.register(topics.jobs, versions);
    await expect(
      schemas.register(topics.jobs, [first, record({ name: 'a', type: 'string' })]),
    ).rejects.toMatchObject({ code: 'incompatible-schema' });
    expect(await schemas.versions()).toMatchObject([
      { subject: 'meterhead.jobs-value', version: 1, schema: first },
      { version: 2, schema: second },
    ]);
  });

  test('an index declared later covers the documents that were there', async () => {
    await reindex(backend.store, [notes]);
    await commit(notes.put({ id: 'i1', rank: 2 }), notes.put({ id: 'i2', rank: 1 }));
    const indexed = new Collection(notes.name, { byRank: ['rank'] });
    await backend.reopen([indexed]);
    await reindex(backend.store, [indexed]);
    expect(await idsOf(indexed, { index: 'byRank' })).toEqual(['i2', 'i1']);
  });
}
