import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { submit } from '../e2e/support/fleets.js';
import { benchFleet, checkExport, untilStored, withHeadEnd } from './support/fleet.js';
import { cpuSecondsOf, memoryOf, seconds } from './support/measure.js';
import { servers } from './support/servers.js';

const PATIENCE_MS = 3_600_000;

/** From the request for a day of every meter until the readings can be queried. */
async function collect(count, options = {}, afterwards = async () => ({})) {
  const fleet = await benchFleet(count);
  return withHeadEnd([fleet], options, async (headEnd) => {
    const cpuBefore = cpuSecondsOf(headEnd);
    const took = await seconds(async () => {
      const { id } = await submit(headEnd, 'read-profile', { all: true });
      const { states } = await headEnd.waitFor(async () => {
        const { body } = await headEnd.api('GET', `/v1/job-batches/${id}`);
        return body.finished && body;
      }, PATIENCE_MS);
      assert.equal(states.succeeded, count);
      await untilStored(headEnd);
    });
    const cpuMs = ((cpuSecondsOf(headEnd) - cpuBefore) * 1000) / count;
    const peakMb = memoryOf(headEnd, 'VmHWM') / 1e6;
    const values = await checkExport(headEnd, fleet.meters, (meter) => meter.ledger('interval'));
    return { rate: count / took, cpuMs, peakMb, values, ...(await afterwards(headEnd)) };
  });
}

/** The pages that the readings take in the embedded store, with their index and free space. */
async function storedBytes(headEnd) {
  await headEnd.kill(undefined, { signal: 'SIGTERM' });
  const file = join(headEnd.dataFolder, 'meterhead.db');
  const database = new Database(file, { readonly: true });
  const query = "select sum(pgsize) from dbstat where name like '%mdm-export.readings%'";
  return { readingBytes: database.prepare(query).pluck().get(), fileBytes: statSync(file).size };
}

export async function* collection({ full, earlier }) {
  const result = await collect(full ? 10_000 : 3000, {}, storedBytes);
  earlier.embedded = result;
  const work = 'job to stored readings, embedded';
  yield { work, figure: result.rate, unit: 'meter-days a second', atLeast: 300 };
  yield { work: '  CPU time of the head-end', figure: result.cpuMs, unit: 'ms a meter' };
  if (earlier.bareSessions) {
    yield {
      work: '  against bare sessions',
      figure: result.rate / earlier.bareSessions,
      unit: '×',
      atLeast: 0.5,
    };
  }
  yield {
    work: 'stored size',
    figure: result.readingBytes / result.values,
    unit: 'bytes a value',
    atMost: 12,
  };
  yield {
    work: '  with keys, jobs, traces and the bus',
    figure: result.fileBytes / result.values,
    unit: 'bytes a value',
  };
}

export async function* collectionOnStack({ full, earlier }) {
  const { rate } = await collect(full ? 10_000 : 3000, { servers: await servers() });
  yield {
    work: 'job to stored readings, Kafka and MongoDB',
    figure: rate,
    unit: 'meter-days a second',
  };
  if (earlier.embedded) {
    yield {
      work: '  against embedded',
      figure: rate / earlier.embedded.rate,
      unit: '×',
      atLeast: 0.5,
    };
  }
}

export async function* scaling({ full, earlier }) {
  const count = full ? 10_000 : 1000;
  const small = (full && earlier.embedded) || (await collect(count));
  const large = await collect(10 * count);
  const work = `time for a meter, ${10 * count} against ${count} meters`;
  yield { work, figure: small.rate / large.rate, unit: '×', atMost: 1.3 };
  yield { work: '  peak memory', figure: large.peakMb, unit: 'MB', atMost: 600 };
}
