import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { MeterheadError } from '@meterhead/dlms';
import { startHeadEnd, type HeadEnd } from '@meterhead/platform';
import { Api } from '../api.js';
import { tally, waitForBatch, type Batch } from '../batches.js';
import { untilInterrupted } from '../command.js';
import { download } from '../commands/export.js';
import type { Output } from '../output.js';
import { loadServices } from '../services.js';
import { readingColumns, type Reading } from '../tables.js';
import { DemoFleet } from './fleet.js';
import { loadCurve } from './load-curve.js';

export interface DemoOptions {
  readonly count: number;
  readonly out: string;
}

const READINGS_SHOWN = 8;
const PUSH_POLL_MS = 100;
const PUSH_POLLS = 300;

const NEXT_STEPS = `
To read a real meter, with no head-end:
  npx meterhead read tcp://METER:4059 --profile generic --time-zone Europe/Vienna --ek HEX --ak HEX
To collect a fleet, list it in a CSV file (id, profile, time_zone, link, system_title, ek, ak):
  npx meterhead up
  npx meterhead meters import meters.csv
  npx meterhead run read-profile --all --wait`;

export async function runDemo(options: DemoOptions, out: Output): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), 'meterhead-demo-'));
  let fleet: DemoFleet | undefined;
  let headEnd: HeadEnd | undefined;
  try {
    headEnd = await startHeadEnd(await loadServices(), scratchSettings(folder));
    out.say(`A head-end is up at ${headEnd.url}.`);
    fleet = new DemoFleet(headEnd.ports);
    await fleet.start(options.count, 1);
    await collectAndShow(new Api(headEnd.url, headEnd.token), fleet, options.out, out);
    out.say(NEXT_STEPS);

    if (!process.stdout.isTTY) return;
    out.say('\nThe demo stays up until you press Ctrl-C. To try commands on it, in another shell:');
    out.say(`  export METERHEAD_URL=${headEnd.url} METERHEAD_TOKEN=${headEnd.token}`);
    await untilInterrupted();
  } finally {
    await fleet?.close();
    await headEnd?.stop();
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

async function collectAndShow(
  api: Api,
  fleet: DemoFleet,
  file: string,
  out: Output,
): Promise<void> {
  for (const inventory of fleet.inventories()) {
    const upload = { type: 'text/csv', content: new Blob([inventory]) };
    await api.json('POST', '/v1/meters/import', { upload });
  }
  await fleet.push();
  const request = { operation: 'read-profile', all: true };
  const batch = await waitForBatch(api, await api.post<Batch>('/v1/job-batches', request), out);
  if (batch.states.succeeded !== batch.jobs) {
    throw new MeterheadError('jobs-failed', `The collection ended with ${tally(batch)}.`);
  }

  const groups = [];
  for (const { group, profile, reached, fleet: part } of fleet.groups) {
    const stored = await Promise.all(part.meters.map(({ id }) => storedReadings(api, id)));
    const readings = stored.reduce((sum, { length }) => sum + length, 0);
    groups.push({
      group,
      profile,
      reached,
      meters: stored.length,
      readings,
      sample: stored[0] ?? [],
    });
  }
  out.say('It has collected a day of load profile from simulated meters, over real sockets:\n');
  if (!out.json) {
    await out.table(groups, {
      group: (one) => one.group,
      profile: (one) => one.profile,
      meters: (one) => `${one.meters}, ${one.reached}`,
      readings: (one) => one.readings,
      "one meter's day": (one) => loadCurve(one.sample),
    });
  }
  out.say('');
  await out.table(groups[0]?.sample.slice(-READINGS_SHOWN) ?? [], readingColumns);

  await download(api, { format: 'csv' }, file);
  const meters = groups.reduce((sum, one) => sum + one.meters, 0);
  const readings = groups.reduce((sum, one) => sum + one.readings, 0);
  const written = { meters, readings, file: resolve(file) };
  out.result(written, `\nWrote all ${readings} readings of ${meters} meters to ${written.file}.`);
}

type StoredReading = Reading & { readonly kind: string };

/** Nothing tells the sender of a push when it has been decoded, so this waits for it. */
async function storedReadings(api: Api, meter: string): Promise<StoredReading[]> {
  for (let poll = 0; poll < PUSH_POLLS; poll++) {
    const readings: StoredReading[] = [];
    const listed = api.list<StoredReading>('/v1/readings', { meter, series: 'interval' });
    for await (const reading of listed) readings.push(reading);
    if (readings.length > 0) return readings;
    await sleep(PUSH_POLL_MS);
  }
  throw new MeterheadError('readings-missing', `No readings of ${meter} were stored.`);
}
