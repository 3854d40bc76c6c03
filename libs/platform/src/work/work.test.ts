import { jest } from '@jest/globals';
import { waitFor } from '../../../../e2e/support/wait-for.js';
import { Batcher } from './batcher.js';
import { startLoop } from './loop.js';

const HOUR_MS = 3_600_000;

test('a loop logs a run of failures once, goes on while there is more, and rests until woken', async () => {
  const logger = { warn: jest.fn(), info: jest.fn() };
  let steps = 0;
  const step = async () => {
    if (++steps <= 3) throw new Error('Down');
    return steps < 5;
  };
  const loop = startLoop({ name: 'Work', intervalMs: HOUR_MS, logger, step });
  await waitFor(() => steps === 5);
  loop.wake();
  await waitFor(() => steps === 6);
  await loop.stop();
  expect([steps, logger.warn.mock.calls.length, logger.info.mock.calls.length]).toEqual([6, 1, 1]);
});

test('a wake during a step is not lost', async () => {
  let steps = 0;
  const step = async () => {
    if (++steps === 1) loop.wake();
    return false;
  };
  const loop = startLoop({ name: 'Work', intervalMs: HOUR_MS, logger: {}, step });
  await waitFor(() => steps === 2);
  await loop.stop();
});

test('a batcher merges requests up to its size, and a failure stays within its batch', async () => {
  const batches = [];
  const batcher = new Batcher(async (inputs) => {
    batches.push(inputs);
    if (inputs.includes(3)) throw new Error('Three');
    return inputs.map((input) => input * 10);
  }, 2);
  const outputs = [1, 2, 3, 4, 5].map((input) =>
    batcher.add(input).catch(({ message }) => message),
  );
  expect(await Promise.all(outputs)).toEqual([10, 20, 'Three', 'Three', 50]);
  expect(batches).toEqual([[1, 2], [3, 4], [5]]);
});
