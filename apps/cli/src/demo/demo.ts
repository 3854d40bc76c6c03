import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { MeterheadError } from '@meterhead/dlms';
import { startHeadEnd, type HeadEnd } from '@meterhead/platform';
import { startFleet, type Fleet } from '@meterhead/simulator';
import { Api } from '../api.js';
import { tally, waitForBatch, type Batch } from '../batches.js';
import { untilInterrupted } from '../command.js';
import { download } from '../commands/export.js';
import type { Output } from '../output.js';
import { loadServices } from '../services.js';
import { readingColumns, type Reading } from '../tables.js';
import { loadCurve } from './load-curve.js';

export interface DemoOptions {
  readonly count: number;
  readonly out: string;
}

const ACTIVE_IMPORT = '1-0:1.8.0.255';
const METERS_SHOWN = 5;
const READINGS_SHOWN = 8;

const NEXT_STEPS = `
To read a real meter, with no head-end:
  npx meterhead read tcp://METER:4059 --profile generic --time-zone Europe/Vienna --ek HEX --ak HEX
To collect a fleet, list it in a CSV file (id, profile, time_zone, link, system_title, ek, ak):
  npx meterhead up
  npx meterhead meters import meters.csv
  npx meterhead run read-profile --all --wait`;

export async function runDemo(options: DemoOptions, out: Output): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'meterhead-demo-'));
  let fleet: Fleet | undefined;
  let headEnd: HeadEnd | undefined;
  try {
    fleet = await startFleet({ profile: 'generic', count: options.count, port: 0, days: 1 });
    headEnd = await startHeadEnd(await loadServices(), scratchSettings(folder));
    out.say(`A head-end is up at ${headEnd.url}, with ${options.count} ciphered simulated meters.`);
    await collectAndShow(new Api(headEnd.url, headEnd.token), fleet, options.out, out);
    out.say(NEXT_STEPS);

    if (!process.stdout.isTTY) return;
    out.say('\nThe demo stays up until you press Ctrl-C. To try commands on it, in another shell:');
    out.say(`  export METERHEAD_URL=${headEnd.url} METERHEAD_TOKEN=${headEnd.token}`);
    await untilInterrupted();
  } finally {
    await headEnd?.stop();
    await fleet?.close();
    await rm(folder, { recursive: true, force: true });
  }
}

/** Whatever the environment says, a demo touches no real port, broker or database. */
function scratchSettings(folder: string): Record<string, string> {
  const inherited = Object.keys(process.env).filter((name) =>
    /^(METERHEAD|KAFKA|MONGODB)_/.test(name),
  );
  return {
    ...Object.fromEntries(inherited.map((name) => [name, ''])),
    METERHEAD_DATA: folder,
    METERHEAD_LOG_LEVEL: 'warn',
    METERHEAD_HTTP_PORT: '0',
    METERHEAD_PUSH_PORT: '0',
    METERHEAD_INBOUND_PORT: '0',
    METERHEAD_MQTT_PORT: '0',
  };
}

async function collectAndShow(api: Api, fleet: Fleet, file: string, out: Output): Promise<void> {
  const upload = { type: 'text/csv', content: new Blob([fleet.inventoryCsv()]) };
  await api.json('POST', '/v1/meters/import', { upload });

  const request = { operation: 'read-profile', all: true };
  const batch = await waitForBatch(api, await api.post<Batch>('/v1/job-batches', request), out);
  if (batch.states.succeeded !== batch.jobs) {
    throw new MeterheadError('jobs-failed', `The collection ended with ${tally(batch)}.`);
  }
  const stored = new Map<string, Reading[]>();
  for (const { id } of fleet.meters) stored.set(id, await storedReadings(api, id));
  const total = [...stored.values()].reduce((sum, { length }) => sum + length, 0);
  out.say(`Collected a day of load profile over TCP: ${total} readings.\n`);

  for (const [id, readings] of [...stored].slice(0, METERS_SHOWN)) {
    out.say(`${id}  ${loadCurve(readings.filter(({ obis }) => obis === ACTIVE_IMPORT))}`);
  }
  const [first = []] = stored.values();
  out.say('');
  await out.table(first.slice(-READINGS_SHOWN), readingColumns);

  await download(api, { format: 'csv' }, file);
  const written = { meters: stored.size, readings: total, file: resolve(file) };
  out.result(written, `\nWrote them all to ${written.file}.`);
}

async function storedReadings(api: Api, meter: string): Promise<Reading[]> {
  const readings: Reading[] = [];
  for await (const reading of api.list<Reading>('/v1/readings', { meter })) readings.push(reading);
  return readings;
}
