import { classes } from '@meterhead/cosem';
import { startFleet } from '@meterhead/simulator';
import { importFleet, listAll, runJobs } from './support/fleets.js';
import { expectNoSecrets, secretsOf } from './support/secrets.js';
import { distributed, startHeadEnd } from './support/head-end.js';
import {
  expectReadable,
  keysOf,
  membersOf,
  startRotation,
  unsuccessful,
} from './support/rotations.js';

const { classId: SECURITY_SETUP, methods } = classes.securitySetup;
const TRANSFER = { classId: SECURITY_SETUP, index: methods.keyTransfer.index, service: 'action' };
const AGREEMENT = { ...TRANSFER, index: methods.keyAgreement.index };
const PASSWORD = { classId: classes.associationLn.classId, service: 'set' };
const HLS_SECRET = { classId: classes.associationLn.classId, service: 'action' };
const COUNTER_LIMIT = 1_000_000;

/** For what does not depend on how the services are deployed. */
const inOneMode = distributed ? test.skip : test;

let headEnd;
const fleets = [];
/** Every secret that a meter has been seen to hold. */
const secrets = [];

beforeAll(async () => {
  const env = {
    METERHEAD_LEASE_SECONDS: '3',
    METERHEAD_KEY_CHECK_SECONDS: '1',
    METERHEAD_ROTATE_AT_COUNTER: String(COUNTER_LIMIT),
  };
  headEnd = await startHeadEnd({
    env,
    counts: { connectivity: 2, 'key-management': 2 },
    services: ['fleet', 'connectivity', 'key-management', 'push-ingestion', 'mdm-export'],
  });
}, 120_000);

afterAll(async () => {
  await headEnd?.stop();
  await Promise.all(fleets.map((fleet) => fleet.close()));
});

/** A group of its own, in the inventory. */
async function fleetOf(options) {
  const [first, group] = [100 * fleets.length + 1, `group-${fleets.length}`];
  const starting = startFleet({ profile: 'generic', count: 1, days: 1, first, group, ...options });
  fleets.push({ close: async () => (await starting).close() });
  const fleet = await starting;
  await importFleet(headEnd, fleet);
  secrets.push(...secretsOf(fleet.inventory()));
  return Object.assign(fleet, {
    group,
    factory: [...fleet.inventory()],
    factoryCsv: fleet.inventoryCsv(),
  });
}

const rotate = async (request) => membersOf(headEnd, await startRotation(headEnd, request));

/** The columns of the inventory in which a meter no longer has its factory value. */
function changedColumns(fleet, index = 0) {
  const now = [...fleet.inventory()][index];
  secrets.push(...secretsOf([now]));
  return Object.keys(now)
    .filter((column) => now[column] !== fleet.factory[index][column])
    .sort();
}

const KSMW_KEYS = ['ak', 'ek', 'management_ak', 'management_ek'];

inOneMode(
  'keys rotate changes whatever each family has, twice over',
  async () => {
    const families = [
      [{ profile: 'generic' }, ['ak', 'ek']],
      [{ profile: 'generic', authentication: 'lls' }, ['password']],
      [{ profile: 'ksmw' }, KSMW_KEYS],
      [{ profile: 'is15959-a' }, ['hls_secret', 'password']],
      [
        { profile: 'is15959-c', policy: 'authenticated-encrypted' },
        ['ak', 'ek', 'hls_secret', 'password'],
      ],
      [{ profile: 'sl7000' }, ['password']],
    ];
    const started = await Promise.all(families.map(([options]) => fleetOf(options)));
    for (const round of [1, 2]) {
      const { status, lines } = await headEnd.cli('keys', 'rotate', '--all', '--wait', '--json');
      expect([round, status, unsuccessful(lines)]).toEqual([round, 0, []]);
      expect(started.map((fleet) => changedColumns(fleet))).toEqual(
        families.map(([, columns]) => columns),
      );
      await expectReadable(headEnd, { all: true });
      for (const fleet of started) {
        // The file from the factory must not undo it.
        await headEnd.api('POST', '/v1/meters/import', fleet.factoryCsv);
        fleet.factory = [...fleet.inventory()];
      }
      await expectReadable(headEnd, { all: true });
    }

    const listed = await headEnd.json('keys', 'list', '--meter', started[0].meters[0].id);
    expect(
      listed.filter(({ kind }) => kind === 'ek').map(({ version, state }) => [version, state]),
    ).toEqual([
      [1, 'retired'],
      [2, 'retired'],
      [3, 'active'],
    ]);
  },
  120_000,
);

/** Each way of changing secrets, the requests that it makes, and the columns that it changes. */
const WAYS = [
  [{ profile: 'generic' }, { masterKey: true }, [[TRANSFER, 3]], ['ak', 'ek', 'kek']],
  [{ profile: 'ksmw' }, {}, [[TRANSFER, 4]], KSMW_KEYS],
  [
    { profile: 'ksmw' },
    { method: 'agreement' },
    [
      [AGREEMENT, 3],
      [TRANSFER, 2],
    ],
    [...KSMW_KEYS, 'kek'].sort(),
  ],
  [
    { profile: 'is15959-b', policy: 'authenticated-encrypted' },
    {},
    [
      [TRANSFER, 2],
      [HLS_SECRET, 1],
      [PASSWORD, 1],
    ],
    ['ak', 'ek', 'hls_secret', 'password'],
  ],
  [{ profile: 'sl7000' }, {}, [[PASSWORD, 1]], ['password']],
];

/** For each way, a meter for each of its requests and each side on which that can be interrupted. */
function interruptedFleets(interrupt) {
  return Promise.all(
    WAYS.map(async ([options, request, requests, columns]) => {
      const points = requests.flatMap(([of, count]) =>
        Array.from({ length: count }, (_, nth) =>
          ['request', 'reply'].map((what) => ({ what, of, nth })),
        ).flat(),
      );
      const fleet = await fleetOf({ ...options, count: points.length });
      points.forEach((point, index) => interrupt(fleet.meters[index], point));
      return { fleet, request: { ...request, group: fleet.group }, columns };
    }),
  );
}

async function expectRotated(ways, rotations) {
  const outcomes = await Promise.all(rotations.map((rotation) => membersOf(headEnd, rotation)));
  expect(unsuccessful(outcomes.flat())).toEqual([]);
  await Promise.all(ways.map(({ fleet }) => expectReadable(headEnd, { group: fleet.group })));
  for (const { fleet, columns } of ways) {
    for (const [index, meter] of fleet.meters.entries()) {
      expect(changedColumns(fleet, index)).toEqual(columns);
      expect(meter.losses).toEqual([]);
      expect(meter.nonces.repeats).toEqual([]);
      expect((await keysOf(headEnd, meter)).inDoubt).toBe(false);
    }
  }
}

test('S3: a request or a reply is lost at every step', async () => {
  const ways = await interruptedFleets((meter, { what, of, nth }) =>
    meter.losses.push({ what, of, skip: nth }),
  );
  await expectRotated(
    ways,
    await Promise.all(ways.map(({ request }) => startRotation(headEnd, request))),
  );
  // Every master key is known again, else this would be refused.
  const again = await Promise.all(
    ways.slice(0, 3).map(({ fleet }) => rotate({ group: fleet.group })),
  );
  expect(unsuccessful(again.flat())).toEqual([]);
}, 150_000);

test.each(['connectivity', 'key-management'])(
  '%s is killed at every step, and no nonce repeats',
  async (service) => {
    const held = new Set();
    let resume;
    const killed = new Promise((resolve) => (resume = resolve));
    const ways = await interruptedFleets((meter, { what, of, nth }) => {
      const until = () => (held.add(meter), killed);
      meter.losses.push({ what, of, skip: nth, until });
    });
    const rotations = await Promise.all(ways.map(({ request }) => startRotation(headEnd, request)));
    const meters = ways.flatMap(({ fleet }) => fleet.meters);
    await headEnd.waitFor(() => held.size === meters.length);

    await headEnd.kill(service);
    resume();
    await headEnd.restart(service);
    await expectRotated(ways, rotations);
    expect([...meters[0].nonces].length).toBeGreaterThan(10);
  },
  170_000,
);

inOneMode(
  'S3: ordinary jobs find out which key the meter holds while a rotation is in doubt',
  async () => {
    const fleet = await fleetOf({ profile: 'ksmw', count: 3 });
    const cases = [
      ['request', TRANSFER],
      ['reply', TRANSFER],
      ['reply', AGREEMENT],
    ];
    for (const [index, [what, of]] of cases.entries()) {
      const meter = fleet.meters[index];
      const lost = { what, of: { ...of, obis: '0-0:43.0.2.255' } };
      meter.losses.push(...Array.from({ length: 50 }, () => lost));
      const method = of === AGREEMENT ? 'agreement' : 'transfer';
      await startRotation(headEnd, { meter: meter.id, clients: ['readout'], method });
    }
    await headEnd.waitFor(() => fleet.meters.every(({ losses }) => losses.length < 50));

    expect(unsuccessful(await runJobs(headEnd, 'read-profile', { group: fleet.group }))).toEqual(
      [],
    );
    expect((await keysOf(headEnd, fleet.meters[0])).inDoubt).toBe(true);
    expect((await keysOf(headEnd, fleet.meters[2])).inDoubt).toBe(true);
    for (const { losses } of fleet.meters) losses.length = 0;
  },
);

inOneMode(
  'a wrong master key fails the rotation, changes nothing, and can be corrected',
  async () => {
    const fleet = await fleetOf({});
    const [{ id, kek }] = fleet.factory;
    await headEnd.api('POST', '/v1/meters/import', fleet.factoryCsv.replace(kek, '00'.repeat(16)));

    const { status, stdout } = await headEnd.cli('keys', 'rotate', '--meter', id, '--wait');
    expect([status, changedColumns(fleet)]).toEqual([1, []]);
    expect(stdout).toContain('Check its master key');
    expect((await keysOf(headEnd, { id })).inDoubt).toBe(false);

    await importFleet(headEnd, fleet);
    expect(await rotate({ meter: id })).toMatchObject([
      { state: 'succeeded', changed: ['management ek', 'management ak'] },
    ]);
  },
);

inOneMode('a mistaken import over a rotated key can be undone', async () => {
  const fleet = await fleetOf({});
  const [{ id, ek }] = fleet.factory;
  await rotate({ meter: id });
  await headEnd.api('POST', '/v1/meters/import', fleet.factoryCsv.replace(ek, '11'.repeat(16)));
  expect(await runJobs(headEnd, 'read-clock', { meter: id })).toMatchObject([{ state: 'failed' }]);

  await headEnd.json(
    'keys',
    'restore',
    '--meter',
    id,
    '--client',
    'management',
    '--kind',
    'ek',
    '--key-version',
    '2',
  );
  await expectReadable(headEnd, { meter: id });
});

inOneMode(
  'a key is rotated before its counter runs out, and the new one starts afresh',
  async () => {
    const fleet = await fleetOf({ faults: { counterAhead: COUNTER_LIMIT } });
    const [meter] = fleet.meters;
    await expectReadable(headEnd, { meter: meter.id });

    const rotation = await headEnd.waitFor(async () =>
      (await listAll(headEnd, '/v1/key-rotations')).find(
        ({ origin }) => origin === 'policy:counter',
      ),
    );
    expect(await membersOf(headEnd, rotation)).toMatchObject([
      { meterId: meter.id, state: 'succeeded' },
    ]);
    expect(meter.credentials.countersOf(meter.client('management')).received).toBeLessThan(2000);
  },
);

test('pushes under the old keys are still accepted just after a rotation', async () => {
  const fleet = await fleetOf({});
  const [meter] = fleet.meters;
  const twin = await startFleet({ profile: 'generic', count: 1, days: 1, first: meter.number });
  fleets.push(twin);
  await rotate({ meter: meter.id });

  await twin.push(`tcp://127.0.0.1:${headEnd.ports.pushPort}`);
  await headEnd.waitFor(
    async () => (await listAll(headEnd, '/v1/readings', { meter: meter.id })).length > 0,
  );
});

test.each([
  [{}, 400, 'exactly one'],
  [{ meter: 'nobody' }, 404, 'no meter "nobody"'],
  [{ group: 'empty' }, 404, 'has no meters'],
  [{ all: true, method: 'guess' }, 400, 'method'],
])('the request %j is refused', async (request, status, words) => {
  const reply = await headEnd.api('POST', '/v1/key-rotations', request);
  expect([reply.status, reply.body.error.message]).toEqual([
    status,
    expect.stringContaining(words),
  ]);
});

test('after all of that, no secret is in the database, the topics, the logs or the replies', async () => {
  expect(secrets.length).toBeGreaterThan(0);
  await expectNoSecrets(headEnd, secrets);
}, 120_000);
