// Peak memory of the head-end and of the command while readings are exported. Build first.
// node bench/export-memory.js [--readings 10000000] [--format csv]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { DAY_MS } from '@meterhead/cosem';
import { createLogger } from '@meterhead/platform';
import { openEmbedded } from '../libs/platform/dist/sqlite/embedded.js';
import {
  arrivalsOf,
  bucketKey,
  buckets,
  packSegments,
} from '../services/mdm-export/dist/readings/bucket.js';

const TARGET_MB = 300;
const DAYS = 365;
const ROWS_PER_DAY = 96;
const FIRST_DAY = Date.UTC(2025, 0, 1);
const COLUMNS = ['Wh', 'Wh', 'varh', 'varh'].map((unit, index) => ({
  obis: `1-0:${index + 1}.8.0.255`,
  attribute: 2,
  unit,
  kind: 'cumulative',
  quality: [],
}));
const READINGS_PER_METER = DAYS * ROWS_PER_DAY * COLUMNS.length;
const RECORD_MARKS = { csv: '\n', jsonl: '\n', cim: '<value>', espi: '<value>' };
const TELL_PEAK = `data:text/javascript,process.on('exit',()=>console.error('peak',process.resourceUsage().maxRSS))`;
const BIN = fileURLToPath(new URL('../bin/meterhead.js', import.meta.url));

function bucketOf(meterId, day) {
  const rows = Array.from({ length: ROWS_PER_DAY }, (_, row) => {
    const count = day * ROWS_PER_DAY + row;
    const values = COLUMNS.map((__, column) => String(count * (150 + column) + (count % 7) * 13));
    return {
      time: FIRST_DAY + (count * DAY_MS) / ROWS_PER_DAY,
      values,
      quality: [],
      occurredAt: null,
    };
  });
  const source = { kind: 'job', id: `${meterId}.${day}` };
  const segment = {
    source,
    receivedAt: rows.at(-1).time,
    periodSeconds: 900,
    columns: COLUMNS,
    rows,
  };
  const key = bucketKey({ meterId, series: 'interval' }, rows[0].time);
  return { ...key, arrivals: arrivalsOf(segment), segments: packSegments([segment]) };
}

async function seed(folder, ids) {
  const backend = openEmbedded(folder, [buckets], createLogger('warn'));
  for (const id of ids) {
    await backend.store.commit(
      Array.from({ length: DAYS }, (_, day) => buckets.put(bucketOf(id, day))),
    );
  }
  await backend.close();
}

function meterhead(args, env) {
  const child = spawn(process.execPath, ['--import', TELL_PEAK, BIN, ...args], {
    env: { ...process.env, ...env },
  });
  const peakMb = Promise.all([text(child.stderr), once(child, 'exit')]).then(([log, [status]]) => {
    if (status !== 0) throw new Error(`meterhead ${args[0]} ended with ${status}: ${log}`);
    return Math.round((Number(/^peak (\d+)/m.exec(log)[1]) * 1024) / 1e6);
  });
  return { child, peakMb };
}

async function countMarks(stream, mark) {
  let [count, rest] = [0, ''];
  for await (const chunk of stream) {
    const joined = rest + chunk.toString('latin1');
    count += joined.split(mark).length - 1;
    rest = joined.slice(joined.length - mark.length + 1);
  }
  return count;
}

const { values } = parseArgs({
  options: {
    readings: { type: 'string', default: '10000000' },
    format: { type: 'string', default: 'csv' },
  },
});
const { format } = values;
const ids = Array.from(
  { length: Math.ceil(values.readings / READINGS_PER_METER) },
  (_, index) => `M${index}`,
);
const folder = mkdtempSync(join(tmpdir(), 'meterhead-bench-'));
let server;
try {
  await seed(folder, ids);
  const ports = ['http', 'push', 'inbound', 'mqtt'].flatMap((name) => [`--${name}-port`, '0']);
  server = meterhead(['up', '--json', '--data', folder, ...ports], {
    METERHEAD_ADMIN_TOKEN: 'bench',
  });
  const [ready] = await once(createInterface(server.child.stdout), 'line');
  const client = { METERHEAD_URL: JSON.parse(ready).url, METERHEAD_TOKEN: 'bench' };
  const inventory = ['id,profile,time_zone,link', ...ids.map((id) => `${id},generic,UTC,push:`)];
  writeFileSync(join(folder, 'meters.csv'), inventory.join('\n'));
  await meterhead(['meters', 'import', join(folder, 'meters.csv')], client).peakMb;

  const started = Date.now();
  const command = meterhead(['export', '--all', '--format', format], client);
  const readings =
    (await countMarks(command.child.stdout, RECORD_MARKS[format])) - (format === 'csv' ? 1 : 0);
  const seconds = Math.round((Date.now() - started) / 1000);
  server.child.kill();
  const [headEndMb, commandMb] = await Promise.all([server.peakMb, command.peakMb]);
  const passed =
    readings === ids.length * READINGS_PER_METER && Math.max(headEndMb, commandMb) < TARGET_MB;
  console.log(
    JSON.stringify({
      format,
      readings,
      seconds,
      headEndMb,
      commandMb,
      targetMb: TARGET_MB,
      passed,
    }),
  );
  process.exitCode = passed ? 0 : 1;
} finally {
  server?.child.kill();
  rmSync(folder, { recursive: true, force: true });
}
