import { ConflictError } from '@meterhead/platform';
import { splitOnConflict } from './split-on-conflict.js';

test('each item is committed once, though no two ever get through together', async () => {
  const committed = [];
  await splitOnConflict([1, 2, 3, 4, 5], async (part) => {
    if (part.length > 1) throw new ConflictError();
    committed.push(...part);
  });
  expect(committed).toEqual([1, 2, 3, 4, 5]);
});
