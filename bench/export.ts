import assert from 'node:assert/strict';
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { topics } from '@meterhead/contracts';
import { DAY_MS } from '@meterhead/cosem';
import { createLogger } from '@meterhead/platform';
import { runCommand } from '../e2e/support/command.js';
import { openEmbedded } from '../libs/platform/dist/sqlite/embedded.js';
import { untilStored, withHeadEnd } from './support/fleet.js';
import { memoryOf, seconds } from './support/measure.js';

const DAYS = 365;
const ROWS_PER_DAY = 96;
const COLUMNS = ['Wh', 'Wh', 'varh', 'varh'].map((unit, index) => ({
  obis: `1-0:${index + 1}.8.0.255`,
  attribute: 2,
  unit,
  kind: 'cumulative',
  quality: [],
}));
const READINGS_PER_METER = DAYS * ROWS_PER_DAY * COLUMNS.length;
const TELL_PEAK = "process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))";

function dayOf(meterId, day) {
  const rows = Array.from({ length: ROWS_PER_DAY }, (_, row) => {
    const count = day * ROWS_PER_DAY + row;
    const values = COLUMNS.map((__, column) => String(count * (150 + column) + (count % 7) * 13));
    const time = Date.UTC(2025, 0) + (count * DAY_MS) / ROWS_PER_DAY;
    return { time, values, quality: [], occurredAt: null };
  });
  const stamp = {
    meterId,
    source: { kind: 'job', id: `${meterId}.${day}` },
    receivedAt: rows.at(-1).time,
  };
  return { ...stamp, series: 'interval', periodSeconds: 900, columns: COLUMNS, rows, absences: [] };
}

/** Puts a year of each meter on the bus, and leaves a fresh process that has it all stored. */
async function seed(headEnd, ids) {
  await headEnd.kill(undefined, { signal: 'SIGTERM' });
  const backend = openEmbedded(headEnd.dataFolder, [], createLogger('warn'));
  for (const id of ids) {
    await backend.bus.publish(
      topics.readings,
      Array.from({ length: DAYS }, (_, day) => dayOf(id, day)),
    );
  }
  await backend.close();
  await headEnd.restart();
  await untilStored(headEnd);
  await headEnd.restart();
}

export async function* exportMemory({ full }) {
  const length = Math.ceil((full ? 10e6 : 1e6) / READINGS_PER_METER);
  const ids = Array.from({ length }, (_, index) => `M${index}`);
  const csv = ['id,profile,time_zone,link', ...ids.map((id) => `${id},generic,UTC,push:`)].join(
    '\n',
  );
  const readings = length * READINGS_PER_METER;

  const { took, peaks } = await withHeadEnd(
    [{ inventoryCsv: () => csv, close() {} }],
    {},
    async (headEnd) => {
      await seed(headEnd, ids);
      const file = join(headEnd.folder, 'all.csv');
      const env = {
        ...headEnd.clientEnv,
        NODE_OPTIONS: `--import=data:text/javascript,${TELL_PEAK}`,
      };
      let command;
      const took = await seconds(
        async () => (command = await runCommand(['export', '--all', '--out', file], { env })),
      );
      let lines = 0;
      for await (const text of createReadStream(file, 'latin1'))
        lines += text.split('\n').length - 1;
      assert.equal(lines, readings + 1);
      return {
        took,
        peaks: [memoryOf(headEnd, 'VmHWM'), /peak (\d+)/.exec(command.stderr)[1] * 1024],
      };
    },
  );
  yield { work: `export ${readings} readings as CSV`, figure: readings / took, unit: 'a second' };
  yield { work: '  peak memory of the head-end', figure: peaks[0] / 1e6, unit: 'MB', atMost: 300 };
  yield { work: '  peak memory of the command', figure: peaks[1] / 1e6, unit: 'MB', atMost: 300 };
}
