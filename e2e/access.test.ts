import { ManualClock, startFleet } from '@meterhead/simulator';
import { keyCalls } from '../libs/contracts/src/index.js';
import { Peers } from '../libs/platform/src/calls/peers.js';
import { Settings } from '../libs/platform/src/settings/settings.js';
import { importFleet, jobsOf, listAll } from './support/fleets.js';
import { distributed, runCommand, startHeadEnd, waitFor } from './support/head-end.js';
import { startIssuer } from './support/issuer.js';

const THRESHOLD = 3;
const DAY_MS = 86_400_000;
/** The roles that each role includes. */
const ROLES = {
  viewer: ['viewer'],
  operator: ['operator', 'viewer'],
  'security-officer': ['security-officer', 'viewer'],
  'billing-consumer': ['billing-consumer'],
  admin: ['admin', 'operator', 'security-officer', 'viewer', 'billing-consumer'],
};
const tokens = {};
let headEnd, issuer, fleet, ids;

const bearer = (token) => ({ authorization: `Bearer ${token}` });
const api = (token, method, path, body?) => headEnd.api(method, path, body, bearer(token));
const cli = (token, ...args) =>
  runCommand(args, { env: { ...headEnd.clientEnv, METERHEAD_TOKEN: token } });
const mint = async (name, role, by = headEnd.token, days = 1) =>
  (await api(by, 'POST', '/v1/tokens', { name, role, days })).body;
const inDays = (days) => new Date(Date.now() + days * DAY_MS).toISOString();
const decide = (token, verdict, { id }) => api(token, 'POST', `/v1/approvals/${id}/${verdict}`);

async function ask(request, token = tokens.operator) {
  const body = { operation: 'disconnect', ...request };
  const reply = await api(token, 'POST', '/v1/job-batches', body);
  expect(reply).toMatchObject({ status: 202 });
  return reply.body;
}

/** The status with which each process answers a token. */
const statusesOf = (token) =>
  Promise.all(
    headEnd.replicas.map(
      async ({ url }) => (await fetch(`${url}/v1/me`, { headers: bearer(token) })).status,
    ),
  );
const everywhere = (status) => headEnd.replicas.map(() => status);

async function audited(query) {
  await waitFor(async () => (await headEnd.api('GET', '/v1/audit/head')).body.settled);
  return listAll(headEnd, '/v1/audit', query);
}

beforeAll(async () => {
  issuer = await startIssuer();
  const env = { ...issuer.env, METERHEAD_APPROVAL_THRESHOLD: `${THRESHOLD}` };
  headEnd = await startHeadEnd({ env, counts: { fleet: 2 } });
  fleet = await startFleet({ count: 8, days: 1, clock: new ManualClock(Date.now()) });
  ids = fleet.meters.map(({ id }) => id);
  await importFleet(headEnd, fleet);
  for (const role of Object.keys(ROLES)) tokens[role] = (await mint(`a-${role}`, role)).token;
});
afterAll(async () => {
  await headEnd?.stop();
  await fleet?.close();
  issuer?.close();
});

describe('tokens', () => {
  test('work on every service until they are revoked or expire', async () => {
    const [made] = await headEnd.json('tokens', 'create', 'ada', '--role', 'viewer');
    const brief = await mint('brief', 'viewer', headEnd.token, 1 / DAY_MS);
    expect(await statusesOf(made.token)).toEqual(everywhere(200));
    expect((await cli(made.token, 'tokens', 'whoami')).stdout).toBe('ada, as viewer\n');

    await headEnd.json('tokens', 'revoke', made.id);
    await waitFor(async () => (await statusesOf(made.token)).every((status) => status === 401));
    expect(await statusesOf(brief.token)).toEqual(everywhere(401));
    const listed = await headEnd.json('tokens', 'list');
    expect(
      listed
        .slice(0, 2)
        .map(({ state }) => state)
        .sort(),
    ).toEqual(['expired', 'revoked']);
    expect(JSON.stringify(listed)).not.toContain(made.token);
  });

  test("an issuer's work on every service", async () => {
    const claims = { sub: 'u1', roles: ['viewer'] };
    expect(await statusesOf(await issuer.sign(claims))).toEqual(everywhere(200));
    expect(await statusesOf(await issuer.sign({ ...claims, aud: 'x' }))).toEqual(everywhere(401));
  });

  test('every route refuses no token, and each role that it does not declare', async () => {
    const wrong = [];
    const walked = new Set();
    for (const { url } of headEnd.replicas) {
      const headers = bearer(headEnd.token);
      const { paths } = await (await fetch(`${url}/v1/openapi.json`, { headers })).json();
      for (const [path, methods] of Object.entries(paths)) {
        for (const [verb, { 'x-roles': declared = [] }] of Object.entries(methods)) {
          const method = verb.toUpperCase();
          if (walked.has(`${method} ${path}`)) continue;
          walked.add(`${method} ${path}`);
          const statusFor = async (sent) => {
            const target = url + path.replace(/\{\w+\}/g, 'none');
            const response = await fetch(target, { method, headers: sent });
            await response.body?.cancel();
            return response.status;
          };
          if (declared.length === 0) wrong.push(`${method} ${path} declares no role`);
          if ((await statusFor({})) !== 401) wrong.push(`${method} ${path} needs no token`);
          for (const [role, held] of Object.entries(ROLES)) {
            const status = await statusFor(bearer(tokens[role]));
            const passed = status !== 401 && status !== 403 && status !== 500;
            const isRight = held.some((one) => declared.includes(one)) ? passed : status === 403;
            if (!isRight) wrong.push(`${method} ${path} gives ${role} ${status}`);
          }
          // The registry's clients ask their questions with POST.
          const changes = method !== 'GET' && !path.startsWith('/v1/registry/');
          if (changes && declared.includes('viewer')) wrong.push(`A viewer may ${method} ${path}`);
        }
      }
    }
    expect(wrong).toEqual([]);
    expect(walked.size).toBeGreaterThan(60);
  });
});

describe('approvals', () => {
  test('requests at once, on any replica and by any operation, share the threshold', async () => {
    const breaker = { classId: 70, obis: '0-0:96.3.10.255', method: 1 };
    const raw = { operation: 'action', parameters: breaker };
    const batches = await Promise.all(
      ids.map((meter, index) => ask({ meter, ...(index % 2 === 1 && raw) })),
    );
    const [passed, held] = [false, true].map((is) =>
      batches.filter((one) => !!one.approval === is),
    );
    expect(passed).toHaveLength(THRESHOLD);
    expect(held[0]).toMatchObject({ jobs: 0, finished: false, approval: { state: 'pending' } });
    for (const batch of passed) await jobsOf(headEnd, batch);
    expect((await ask({ meter: passed[0].target.meter })).approval).toBeNull();

    await decide(tokens['security-officer'], 'reject', held[0]);
    await api(tokens.operator, 'POST', `/v1/job-batches/${held[1].id}/cancel`);
    expect(await jobsOf(headEnd, held[0])).toMatchObject([
      { state: 'failed', attempts: 0, error: { code: 'approval-rejected' } },
    ]);
    expect(await jobsOf(headEnd, held[1])).toMatchObject([{ state: 'cancelled' }]);
    const late = await decide(tokens['security-officer'], 'approve', held[0]);
    expect(late.body.error.code).toBe('already-decided');
  });

  test('requests that fall due together count together, until one is cancelled', async () => {
    const at = inDays(10);
    const waiting = [];
    for (const meter of ids.slice(0, THRESHOLD)) waiting.push(await ask({ meter, notBefore: at }));
    expect(waiting.map(({ approval }) => approval)).toEqual([null, null, null]);
    const more = { meter: ids[7], operation: 'schedule-disconnect', parameters: { at } };
    expect((await ask(more)).approval.state).toBe('pending');

    await api(tokens.operator, 'POST', `/v1/job-batches/${waiting[0].id}/cancel`);
    await jobsOf(headEnd, waiting[0]);
    expect((await ask({ meter: ids[7], notBefore: at })).approval).toBeNull();
  });

  test('nobody approves their own request, under any token that they could hold', async () => {
    const boss = (await mint('boss', 'admin')).token;
    const deputy = (await mint('deputy', 'admin', boss)).token;
    const batch = await ask({ all: true }, boss);
    const selves = [
      boss,
      (await mint('Boss', 'operator')).token,
      deputy,
      (await mint('clerk', 'operator', deputy)).token,
      headEnd.token,
      await issuer.sign({ sub: 'u7', preferred_username: 'boss', roles: ['operator'] }),
    ];
    for (const token of selves) {
      expect((await decide(token, 'approve', batch)).body.error.code).toBe('not-a-second-person');
    }
  });

  test("a billing system's command is held too, and ends when it is rejected", async () => {
    const send = async (meter) =>
      (await api(tokens.operator, 'POST', '/v1/commands', { meter, action: 'disconnect' })).body;
    const sent = await Promise.all(ids.slice(0, THRESHOLD + 1).map(send));
    const pending = await listAll(headEnd, '/v1/approvals', { state: 'pending' });
    const held = pending.find(({ origin }) => origin === 'mdm:a-operator');
    expect((await decide(tokens.operator, 'approve', held)).status).toBe(403);
    await decide(tokens['security-officer'], 'reject', held);
    const { id } = sent.find(({ batchId }) => batchId === held.id);
    const errorOf = async () =>
      (await api(tokens.operator, 'GET', `/v1/commands/${id}`)).body.error;
    expect((await waitFor(errorOf)).code).toBe('approval-rejected');
  });

  test('a batch that nobody approves expires', async () => {
    const batch = await ask({ all: true, deadline: inDays(3000 / DAY_MS) });
    const jobs = await jobsOf(headEnd, batch);
    expect(jobs.map(({ error }) => error.code)).toEqual(ids.map(() => 'approval-expired'));
  });

  test('an approval releases `run --wait`, for the meters that the group had', async () => {
    const join = (id) => headEnd.api('PATCH', `/v1/meters/${id}`, { groups: ['street'] });
    const street = ids.slice(0, 4);
    for (const id of street) await join(id);
    const run = cli(tokens.operator, 'run', 'disconnect', '--group', 'street', '--wait', '--json');
    const held = await waitFor(async () =>
      (await listAll(headEnd, '/v1/approvals')).find(({ target }) => target.group === 'street'),
    );
    expect(held).toMatchObject({ meters: 4, origin: 'api:a-operator', state: 'pending' });
    expect((await join(ids[4])).status).toBe(200);

    const approved = await cli(tokens['security-officer'], 'approvals', 'approve', held.id);
    expect(approved.status).toBe(0);
    const { status, stderr, lines } = await run;
    expect(stderr).toContain(`meterhead approvals approve ${held.id}`);
    expect([status, lines.map(({ meterId }) => meterId).sort()]).toEqual([0, street]);
    const [command] = await audited({ action: 'command.disconnect', meter: street[0] });
    expect(command).toMatchObject({
      actor: 'api:a-operator',
      details: { batch: held.id, approvedBy: 'a-security-officer' },
    });
  });
});

describe('the audit log', () => {
  test("has every service's changes and refusals, and no secret", async () => {
    await api(tokens['security-officer'], 'DELETE', `/v1/tokens/${tokens.viewer}`);
    const entries = await audited();
    const summaries = entries.map(({ actor, action, outcome }) => `${actor} ${action} ${outcome}`);
    expect(summaries).toEqual(
      expect.arrayContaining([
        'api:admin POST /v1/meters/import done',
        'api:admin tokens.revoke done',
        'api:a-viewer POST /v1/firmware/campaigns refused',
        'api:a-operator GET /v1/audit refused',
        'api:a-operator POST /v1/quarantine/replay done',
        'api:boss POST /v1/approvals/:id/approve refused',
        'anonymous POST /v1/job-batches refused',
      ]),
    );
    const keys = fleet.inventoryCsv().match(/\b[\da-f]{32}\b/gi);
    const text = JSON.stringify(entries).toLowerCase();
    const secrets = [...keys, ...Object.values(tokens), headEnd.token];
    expect(secrets.filter((secret) => text.includes(secret.toLowerCase()))).toEqual([]);
  });

  test('verifies across a restart, and not against a head that it never had', async () => {
    const [{ head }] = await headEnd.json('audit', 'verify');
    await mint('last', 'viewer');
    await headEnd.restart('fleet', { replica: 0, signal: distributed ? 'SIGTERM' : 'SIGKILL' });
    expect(await audited({ action: 'tokens.create' })).toContainEqual(
      expect.objectContaining({ details: expect.objectContaining({ name: 'last' }) }),
    );
    const [{ entries }] = await headEnd.json('audit', 'verify', '--since', head);
    expect(entries).toBeGreaterThanOrEqual(2);
    const other = await headEnd.cli('audit', 'verify', '--head', `1:${'a'.repeat(64)}`);
    expect([other.status, other.stderr]).toEqual([1, expect.stringContaining('rewritten')]);
  });
});

(distributed ? test : test.skip)('only the services that need keys can lease them', async () => {
  const needed = [
    [keyCalls.leaseSessionKeys, ['connectivity']],
    [keyCalls.leasePushKeys, ['push-ingestion']],
  ];
  for (const [call, services] of needed) {
    const granted = new Set();
    for (const { service, env } of headEnd.replicas) {
      const peers = new Peers(new Settings(env, {}), [service]);
      await peers.call(service, call, []).then(
        () => granted.add(service),
        (error) => expect(error.code).toBe('forbidden'),
      );
    }
    expect([...granted]).toEqual(services);
    const route = `/internal/key-management/${call.name}`;
    expect((await headEnd.api('POST', route, [])).status).toBe(403);
  }
});

test('the admin token can be switched off, and approval kept to OIDC', async () => {
  headEnd.env.METERHEAD_ADMIN_TOKEN = 'off';
  headEnd.env.METERHEAD_APPROVERS = 'oidc';
  await headEnd.restart('fleet', { signal: 'SIGTERM' });
  for (const token of [headEnd.token, 'off']) {
    expect((await api(token, 'GET', '/v1/tokens')).status).toBe(401);
  }
  expect((await api(tokens.admin, 'GET', '/v1/tokens')).status).toBe(200);

  const batch = await ask({ all: true, notBefore: inDays(50) });
  expect((await decide(tokens['security-officer'], 'approve', batch)).status).toBe(403);
  const person = await issuer.sign({ sub: 'u9', roles: ['operator'] });
  expect((await decide(person, 'approve', batch)).body.state).toBe('approved');
});
