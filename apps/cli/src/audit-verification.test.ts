import { EMPTY_CHAIN, extendChain } from '@meterhead/contracts';
import { verifyChain } from './audit-verification.js';

function chainOf(actors) {
  let head = EMPTY_CHAIN;
  return actors.map((actor, index) => {
    const what = { action: 'act', outcome: 'done', meters: ['m'], details: { a: '1', b: '2' } };
    const entry = { id: `${index}`, time: '2030-01-01T00:00:00Z', actor, ...what };
    head = extendChain(head, entry);
    return { ...entry, ...head };
  });
}

const log = chainOf(['a', 'b', 'c', 'd']);

test('an intact log verifies, from its start or from an anchor', async () => {
  const head = { sequence: 4, hash: log[3].hash };
  expect(await verifyChain(log, [log[1]])).toEqual(head);
  expect(await verifyChain(log.slice(1), [log[1]], 2)).toEqual(head);
});

test.each([
  { id: 'x' },
  { time: '2030-01-01T00:00:01Z' },
  { actor: 'x' },
  { action: 'x' },
  { outcome: 'refused' },
  { meters: [] },
  { details: { a: '1' } },
])('the change %j is found', async (change) => {
  const changed = log.with(1, { ...log[1], ...change });
  await expect(verifyChain(changed, [])).rejects.toThrow('entry 2 does not match');
});

test('a removed or doubled entry is found', async () => {
  await expect(verifyChain(log.toSpliced(1, 1), [])).rejects.toThrow('entry 2 is missing');
  await expect(verifyChain(log.toSpliced(1, 0, log[1]), [])).rejects.toThrow('two entries 2');
});

test('a log that was cut short or rewritten is found only by an anchor', async () => {
  const [short, rewritten] = [log.slice(0, 2), chainOf(['a', 'x', 'c', 'd'])];
  expect((await verifyChain(short, [])).sequence).toBe(2);
  expect((await verifyChain(rewritten, [])).sequence).toBe(4);
  await expect(verifyChain(short, [log[2]])).rejects.toThrow('ends before entry 3');
  await expect(verifyChain(rewritten, [log[2]])).rejects.toThrow('rewritten');
  await expect(verifyChain(rewritten.slice(2), [log[2]], 3)).rejects.toThrow('rewritten');
});
