import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { importFleet, runJobs } from '../e2e/support/fleets.js';
import { benchFleet, withHeadEnd } from './support/fleet.js';
import { memoryOf } from './support/measure.js';

const CONNECTIONS = 10_000;
const CALLS_AT_ONCE = 1000;
const SETTLE_MS = 10_000;

export async function* inbound() {
  const figure = await withHeadEnd([], {}, async (headEnd) => {
    const parts = Array.from({ length: CONNECTIONS / CALLS_AT_ONCE }, (_, n) => ({
      first: n * CALLS_AT_ONCE + 1,
    }));
    const fleets = [];
    try {
      // Imported beforehand, and restarted, so that only the connections make the difference.
      for (const part of parts) {
        const listening = await benchFleet(CALLS_AT_ONCE, part);
        const csv = listening
          .inventoryCsv()
          .replace(/^(\w+)(.*,)tcp:[^,]*/gm, '$1$2inbound:modem-$1');
        await importFleet(headEnd, { inventoryCsv: () => csv }).finally(() => listening.close());
      }
      await headEnd.restart();
      await sleep(SETTLE_MS);
      const before = memoryOf(headEnd, 'VmRSS');

      const via = `inbound://127.0.0.1:${headEnd.ports.inboundPort}`;
      for (const part of parts) {
        fleets.push(await benchFleet(CALLS_AT_ONCE, { ...part, via }));
        const [job] = await runJobs(headEnd, 'read-identity', {
          meter: fleets.at(-1).meters.at(-1).id,
        });
        assert.equal(job.state, 'succeeded');
      }
      await sleep(SETTLE_MS);
      return (memoryOf(headEnd, 'VmRSS') - before) / CONNECTIONS / 1000;
    } finally {
      await Promise.all(fleets.map((fleet) => fleet.close()));
    }
  });
  yield { work: '10,000 idle inbound connections', figure, unit: 'kB each', atMost: 30 };
}
