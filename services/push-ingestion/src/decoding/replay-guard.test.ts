import { REORDER_WINDOW, ReplayGuard } from './replay-guard.js';

let sent = 0;
const push = (counter, { authenticated = true, keyId = 'key', id = `push-${sent++}` } = {}) => ({
  push: { id },
  meter: { id: 'meter' },
  cipher: { counter, keys: { keyId }, protection: { authenticated } },
});

/** Judges batches one after another, each against what those before it wrote. */
function receiver() {
  const documents = new Map();
  return async (...pushes) => {
    const guard = await ReplayGuard.load({ getMany: async () => new Map(documents) }, pushes);
    const verdicts = pushes.map((one) => {
      const verdict = guard.judge(one);
      if (verdict === 'fresh') guard.record(one);
      return verdict;
    });
    for (const { id, document } of guard.writes()) documents.set(id, document);
    return verdicts;
  };
}

test('a counter counts once under its key, in any nearby order', async () => {
  const receive = receiver();
  expect(await receive(push(5), push(3), push(5))).toEqual(['fresh', 'fresh', 'replayed']);
  expect(await receive(push(4), push(3), push(3, { keyId: 'new' }))).toEqual([
    'fresh',
    'replayed',
    'fresh',
  ]);
});

test('a counter that has left the window stays spent', async () => {
  const receive = receiver();
  for (let counter = 10; counter < 12 + REORDER_WINDOW; counter++) await receive(push(counter));
  expect(await receive(push(10), push(9))).toEqual(['too-old', 'too-old']);
});

test('a batch that the bus delivers again is no replay, however large', async () => {
  const receive = receiver();
  const batch = Array.from({ length: 500 }, (_, counter) => push(counter));
  await receive(...batch);
  expect(new Set(await receive(...batch))).toEqual(new Set(['redelivered']));
});

test('counters without a tag wedge nothing', async () => {
  const receive = receiver();
  const untagged = (counter) => push(counter, { authenticated: false });
  await receive(untagged(0xffffffff));
  expect(await receive(untagged(1))).toEqual(['fresh']);
  for (let i = 0; i < 3 * REORDER_WINDOW; i++) await receive(untagged(0xffff0000 + i));
  expect(await receive(push(2))).toEqual(['fresh']);
});

test('a push with its tag stripped is still a replay', async () => {
  expect(await receiver()(push(7), push(7, { authenticated: false }))).toEqual([
    'fresh',
    'replayed',
  ]);
});
