import { DAY_MS } from '@meterhead/cosem';
import { embeddedSettings, useBackend } from '../../../../libs/platform/src/testing/backends.js';
import { keyRings } from '../secrets/key-ring.js';
import { raiseCounters } from './after-restore.js';
import { Counters, counters } from './counters.js';

const backend = useBackend(embeddedSettings(), [counters, keyRings]);
const take = async (keyId, atLeast = 0) =>
  (await new Counters(backend.store).take({ keyId, atLeast, count: 1 })).first;

test('counters jump by the time since the backup, also under a key that it does not know', async () => {
  await take('known', 500_000_000);
  await raiseCounters(backend.store, { takenAt: Date.now() - 10 * DAY_MS });
  const used = 10 * 86_400 * 50;
  expect(await take('known')).toBeGreaterThan(500_000_000 + used);
  expect(await take('rotated since')).toBeGreaterThan(used);
  expect(await take('known', 2 ** 31)).toBeGreaterThan(2 ** 31 + 1000);
});

test.each([-1, 1000])('a backup that is %i days old needs a jump to be given', async (days) => {
  const takenAt = Date.now() - days * DAY_MS;
  await expect(raiseCounters(backend.store, { takenAt })).rejects.toThrow('--counter-jump');
});
