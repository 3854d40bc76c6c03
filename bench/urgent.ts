import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { classes, cosemObject } from '@meterhead/cosem';
import { jobsOf, submit } from '../e2e/support/fleets.js';
import { benchFleet, withHeadEnd } from './support/fleet.js';
import { percentile } from './support/measure.js';

const DISCONNECTS = 100;
const breaker = cosemObject(classes.disconnectControl, '0-0:96.3.10.255');

/** From the request until the job's end is committed, for meters whose own reads are waiting too. */
export async function* urgent({ full }) {
  const count = full ? 100_000 : 20_000;
  const fleet = await benchFleet(count);
  const latencies = await withHeadEnd([fleet], {}, async (headEnd) => {
    const backlog = await submit(headEnd, 'read-profile', { all: true });
    const samples = [];
    for (const meter of fleet.meters.slice(-DISCONNECTS)) {
      const asked = Date.now();
      const batch = submit(headEnd, 'disconnect', { meter: meter.id });
      const ended = batch.then((started) => jobsOf(headEnd, started));
      samples.push(ended.then(([job]) => Date.parse(job.updatedAt) - asked));
      await sleep(full ? 400 : 150);
    }
    const measured = await Promise.all(samples);
    const { body } = await headEnd.api('GET', `/v1/job-batches/${backlog.id}`);
    assert.ok(!body.finished, 'The backlog ended before the disconnects did.');
    assert.ok(
      fleet.meters.slice(-DISCONNECTS).every((meter) => !meter.read(breaker, 'outputState')),
    );
    return measured;
  });
  const work = `a disconnect during ${count} reads, 99th percentile`;
  yield { work, figure: percentile(latencies, 0.99) / 1000, unit: 's', atMost: 2 };
}
