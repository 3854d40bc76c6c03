import { createHash, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildImage, startFleet } from '@meterhead/simulator';
import { expectLedgers, importFleet, listAll, runJobs, submit } from './support/fleets.js';
import { fullScale, startHeadEnd } from './support/head-end.js';

const CAMPAIGNS = '/v1/firmware/campaigns';
const fleets = [];
let headEnd;

async function addFleet(group, count, faults = {}, profile = 'generic') {
  const fleet = await startFleet({
    profile,
    count,
    days: 1,
    first: 1000 * (fleets.length + 1),
    group,
    faults,
  });
  fleets.push(fleet);
  await importFleet(headEnd, fleet);
  return fleet.meters;
}

const upload = (bytes, query) =>
  headEnd.api('POST', `/v1/firmware/images?${new URLSearchParams(query)}`, bytes, {
    'content-type': 'application/octet-stream',
  });

async function start(group, header, plan = {}, size = 4096) {
  await upload(buildImage(header, size), { identifier: header.identifier });
  const { body } = await headEnd.api('POST', CAMPAIGNS, {
    image: header.identifier,
    group,
    ...plan,
  });
  return body.id;
}

const until = (id, state, timeoutMs?) =>
  headEnd.waitFor(async () => {
    const { body } = await headEnd.api('GET', `${CAMPAIGNS}/${id}`);
    return body.state === state && body;
  }, timeoutMs);

const command = (id, name) => headEnd.api('POST', `${CAMPAIGNS}/${id}/commands`, { command: name });
const versionsOf = (meters) => meters.map(({ firmware }) => firmware.version);
const blocksOf = (meters, which) =>
  meters.reduce((sum, { firmware }) => sum + firmware.blocks[which], 0);

beforeAll(async () => {
  const env = { METERHEAD_LEASE_SECONDS: '4', METERHEAD_MAX_IMAGE_BYTES: '300000' };
  headEnd = await startHeadEnd({ env });
}, 180_000);
afterAll(() => Promise.all([headEnd?.stop(), ...fleets.map((fleet) => fleet.close())]));

test('a fleet is upgraded through dropped links and killed services, with few blocks sent twice', async () => {
  const count = fullScale ? 200 : 24;
  const meters = await addFleet('many', count, { dropRate: 0.05 });
  const file = join(headEnd.folder, 'v2.bin');
  await headEnd.json('simulate', 'image', '--identifier', 'V2', '--size', '262144', '--out', file);
  await headEnd.json('firmware', 'upload', file, '--identifier', 'V2');
  const waiting = headEnd.cli(
    'firmware',
    'start',
    'V2',
    '--group',
    'many',
    '--wave-size',
    '100',
    '--wait',
  );

  for (const [service, share] of [
    ['connectivity', 0.2],
    ['firmware', 0.6],
  ]) {
    await headEnd.waitFor(() => blocksOf(meters, 'received') > share * count * 256, 120_000);
    await headEnd.restart(service, { replica: 0 });
  }
  expect(await waiting).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`${count} upgraded`),
  });

  const sha256 = createHash('sha256').update(readFileSync(file)).digest('hex');
  expect(
    meters.filter(({ firmware }) => firmware.version === 'V2' && firmware.sha256 === sha256),
  ).toHaveLength(count);
  expect(blocksOf(meters, 'repeated')).toBeLessThan(0.1 * count * 256);
  expect(meters.flatMap(({ nonces }) => nonces.repeats)).toEqual([]);
  const stored = await listAll(headEnd, '/v1/readings', {
    meter: meters[0].id,
    series: 'interval',
  });
  expect(stored.length).toBeGreaterThanOrEqual(4 * 95);
}, 400_000);

test.each([
  ['fails-verification', 'verification-failed', 'SIM-1.0.0'],
  ['silences-meter', 'At activate', 'silences-meter'],
  ['stops-readings', 'At soak', 'stops-readings'],
])('an image that %s halts at the canary', async (defect, cause, canaryVersion) => {
  const [canary, ...others] = await addFleet(defect, 5);
  const id = await start(defect, { identifier: defect, defect }, { confirmMinutes: 0.1 });
  expect(await until(id, 'halted')).toMatchObject({
    wave: 0,
    cause: expect.stringContaining(cause),
  });
  expect(canary.firmware.version).toBe(canaryVersion);
  expect(others.map(({ sessionCount }) => sessionCount)).toEqual([0, 0, 0, 0]);
});

test('with approval nothing is activated until it is given, and rolling back is a campaign', async () => {
  const meters = await addFleet('approved', 2);
  for (const identifier of ['A2', 'A3']) {
    const id = await start('approved', { identifier }, { approval: true, canary: 2 });
    await until(id, 'awaiting-approval');
    expect(versionsOf(meters)).not.toContain(identifier);
    await command(id, 'approve');
    await until(id, 'completed');
  }
  const { body } = await headEnd.api('POST', CAMPAIGNS, {
    image: 'A2',
    group: 'approved',
    canary: 2,
  });
  await until(body.id, 'completed');
  expect(versionsOf(meters)).toEqual(['A2', 'A2']);
});

test('a transfer gives way to a disconnect, stops for a pause, and goes on after it', async () => {
  const meters = await addFleet('slow', 1, { latencyMs: 40 });
  const [meter] = meters;
  const id = await start('slow', { identifier: 'S2' }, {}, 262_144);
  await headEnd.waitFor(() => meter.firmware.blocks.received > 0);
  expect(await runJobs(headEnd, 'disconnect', { meter: meter.id })).toMatchObject([
    { state: 'succeeded' },
  ]);

  await command(id, 'pause');
  await headEnd.waitFor(async () => !(await listAll(headEnd, `${CAMPAIGNS}/${id}/meters`))[0].busy);
  expect(meter.firmware.blocks.received).toBeLessThan(256);
  meter.faults.latencyMs = 0;
  await command(id, 'resume');
  await until(id, 'completed');
  expect(meter.firmware.blocks).toEqual({ received: 256, repeated: 0 });
  await expectLedgers(headEnd, meters);
});

test('KSMW meters are upgraded, and a family with no image transfer is left out', async () => {
  const meters = await addFleet('mixed', 2, {}, 'ksmw');
  const [indian] = await addFleet('mixed', 1, {}, 'is15959-a');
  const id = await start('mixed', { identifier: 'K2' }, { canary: 2 });
  await until(id, 'completed');
  expect(versionsOf(meters)).toEqual(['K2', 'K2']);
  expect(
    await listAll(headEnd, `${CAMPAIGNS}/${id}/meters`, { step: 'not-eligible' }),
  ).toMatchObject([{ meterId: indian.id, cause: 'Profile is15959-a has no image transfer.' }]);
});

test('failed meters can be retried', async () => {
  const [meter] = await addFleet('retried', 1);
  meter.firmware.blockSize = 1;
  const id = await start('retried', { identifier: 'R2' });
  await until(id, 'halted');
  meter.firmware.blockSize = 512;
  await command(id, 'retry');
  expect((await until(id, 'completed')).steps).toMatchObject({ upgraded: 1, failed: 0 });
});

describe('before any meter is contacted', () => {
  const image = buildImage({ identifier: 'X' }, 1000);

  test.each([
    ['a changed byte', image.with(500, image[500] ^ 1), {}, 'bad-signature'],
    ['an oversized image', buildImage({ identifier: 'X' }, 300_001), {}, 'too-large'],
    ['an unknown family', image, { profiles: 'nonesuch' }, 'unknown-profile'],
    ['other bytes under a taken identifier', image, { identifier: 'V2' }, 'identifier-taken'],
  ])('%s is refused', async (_name, bytes, query, code) => {
    expect((await upload(bytes, { identifier: 'X', ...query })).body.error.code).toBe(code);
  });

  test("a manufacturer's image needs its key, and goes only to that manufacturer's meters", async () => {
    const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
    const bytes = randomBytes(5000);
    const query = {
      identifier: 'ACME',
      signature: sign('sha256', bytes, privateKey).toString('hex'),
    };
    expect((await upload(bytes, query)).status).toBe(400);

    const pem = headEnd.file('acme.pem', publicKey.export({ type: 'spki', format: 'pem' }));
    await headEnd.json('firmware', 'keys', 'add', 'acme', pem, '--manufacturer', 'ACM');
    expect((await upload(bytes, query)).body.signedBy).toBe('acme');
    const [preview] = await headEnd.json(
      'firmware',
      'start',
      'ACME',
      '--group',
      'approved',
      '--dry-run',
    );
    expect(preview).toMatchObject({
      eligible: 0,
      notEligible: [{ count: 2, reason: expect.stringContaining('ACM') }],
    });
  });

  test('the steps of a campaign cannot be run by hand', async () => {
    await expect(submit(headEnd, 'activate-image', { all: true })).rejects.toThrow('no operation');
  });
});
