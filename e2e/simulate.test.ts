import { mkdtemp, readFile, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { connect } from '../libs/simulator/src/testing/connect.js';
import { runCommand, startCommand } from './support/command.js';

let folder;
beforeAll(async () => (folder = await mkdtemp(join(tmpdir(), 'meterhead-simulate-'))));
afterAll(() => rm(folder, { recursive: true }));

test('simulate writes a private inventory whose meters answer, and ends cleanly', async () => {
  const file = join(folder, 'meters.csv');
  const simulator = startCommand([
    'simulate',
    '--count',
    '3',
    '--inventory',
    file,
    '--fault',
    'clock-last',
  ]);
  try {
    expect(await simulator.ready).toMatchObject({ status: 'ready', count: 3 });
    expect(await readdir(folder)).toEqual(['meters.csv']);
    expect((await stat(file)).mode & 0o077).toBe(0);

    const rows = parse(await readFile(file), { columns: true });
    const session = await connect(rows[2]);
    const columns = await session.get({ classId: 7, obis: '1-0:99.1.0.255', attribute: 3 });
    expect(columns.value.map((column) => column.value[0].value)).toEqual([1, 3, 3, 3, 3, 8]);
  } finally {
    expect(await simulator.stop()).toBe(0);
  }
});

test.each([
  [['simulate', '--profile', 'nope'], 'no simulated "nope" meter'],
  [['simulate', '--fault', 'drop-rate=2'], 'drop-rate=2" is not valid'],
  [['simulate', '--fault', 'smoke'], 'Choose from: drop-rate'],
  [['simulate', '--inventory', 'no/such/folder.csv'], 'Cannot write'],
  [['obis', '1.8.999'], 'not an OBIS code'],
])('%j is bad input', async (args, cause) => {
  const { status, stderr } = await runCommand(args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(cause)]);
});

test('obis explains a code', async () => {
  const { lines } = await runCommand(['obis', '1.8.1', '--json']);
  expect(lines).toMatchObject([
    { obis: '1-0:1.8.1.255', name: 'Active energy import, rate 1', kind: 'cumulative' },
  ]);
});
