import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { defineCall, topics } from '@meterhead/contracts';
import { InputError, MeterheadError } from '@meterhead/dlms';
import { Body, Controller, Get, Module, Param, Post } from '@nestjs/common';
import { z } from 'zod';
import { waitFor } from '../../../../e2e/support/wait-for.js';
import {
  announce,
  Caller,
  Calls,
  Collection,
  ConflictError,
  Consume,
  defineService,
  defineSettings,
  Endpoint,
  NotFoundError,
  portSetting,
  Serves,
  startHeadEnd,
  Store,
  Upload,
} from '../index.js';
import { job } from '../testing/messages.js';

const notes = new Collection('fleet.notes');
const double = defineCall({ service: 'fleet', name: 'double', callers: ['fleet'] });
const note = z.object({ id: z.string(), count: z.number() });
const failures = {
  input: new InputError('bad', 'Bad.'),
  missing: new NotFoundError('gone', 'Gone.'),
  conflict: new ConflictError(),
  busy: new MeterheadError('busy', 'Busy.', { retryable: true }),
  bug: new TypeError('a secret'),
};
const consumed = [];
const poison = new Set();

@Controller('v1/notes')
class Notes {
  constructor(
    private readonly store: Store,
    private readonly calls: Calls,
  ) {}

  @Post()
  @Endpoint({ summary: 'Add', roles: ['operator'], response: note })
  async add(@Body({ schema: note }) body, @Caller() caller) {
    await this.store.commit([notes.put(body), announce(topics.jobs, job(body.id))]);
    return { id: caller.name, count: await this.calls.invoke(double, body.count) };
  }

  @Post('file')
  @Endpoint({ summary: 'Upload', roles: ['operator'], consumes: ['text/csv'] })
  async upload(@Upload(10) body) {
    return { text: Buffer.concat(await body.toArray()).toString() };
  }

  @Get('fail/:kind')
  @Endpoint({ summary: 'Fail', roles: ['viewer'] })
  fail(@Param('kind') kind) {
    throw failures[kind];
  }

  @Get('undeclared')
  undeclared() {
    return {};
  }

  @Serves(double)
  double(count) {
    return count * 2;
  }

  @Consume(topics.jobs)
  async take(jobs) {
    if (jobs.some(({ id }) => poison.has(id))) throw new InputError('poison', 'Cannot take it.');
    consumed.push(...jobs.map(({ id }) => id));
  }
}

@Module({ controllers: [Notes] })
class NotesModule {}

const service = defineService({
  name: 'fleet',
  module: NotesModule,
  collections: [notes],
  settings: defineSettings({ METERHEAD_NOTE_PORT: portSetting(1) }),
});
const folder = mkdtempSync(join(tmpdir(), 'meterhead-'));
const overrides = { METERHEAD_DATA: folder, METERHEAD_HTTP_PORT: 0, METERHEAD_LOG_LEVEL: 'silent' };
let headEnd;

async function request(method, path, body?, headers = {}) {
  const type = body === undefined ? {} : { 'content-type': 'application/json' };
  const response = await fetch(headEnd.url + path, {
    method,
    headers: { authorization: `Bearer ${headEnd.token}`, ...type, ...headers },
    body: typeof body === 'object' ? JSON.stringify(body) : body,
  });
  return { status: response.status, ...(await response.json()) };
}

beforeAll(async () => (headEnd = await startHeadEnd([service], overrides)));
afterAll(async () => {
  await headEnd.stop();
  rmSync(folder, { recursive: true });
});

test('a request commits, announces to a consumer and calls a service', async () => {
  const reply = await request('POST', '/v1/notes', { id: 'a', count: 2 });
  expect(reply).toEqual({ status: 200, id: 'admin', count: 4 });
  await waitFor(() => consumed.includes('a'));
});

test('only health is open, and a route without roles is denied even to the admin', async () => {
  expect((await fetch(`${headEnd.url}/health/ready`)).status).toBe(200);
  expect((await fetch(`${headEnd.url}/v1/openapi.json`)).status).toBe(401);
  const wrong = { authorization: 'Bearer wrong' };
  expect((await request('GET', '/v1/dead-letters', undefined, wrong)).status).toBe(401);
  expect((await request('GET', '/v1/notes/undeclared')).status).toBe(403);
});

test.each([
  ['input', 400, 'bad'],
  ['missing', 404, 'gone'],
  ['conflict', 409, 'conflict'],
  ['busy', 503, 'busy'],
  ['bug', 500, 'internal-error'],
  ['no/route', 404, 'not-found'],
])('failure %s is answered with %i', async (kind, status, code) => {
  const reply = await request('GET', `/v1/notes/fail/${kind}`);
  expect(reply).toMatchObject({ status, error: { code } });
  expect(reply.error.message).not.toContain('secret');
});

test('a bad body is refused with the field or the fault', async () => {
  expect(await request('POST', '/v1/notes', { id: 'a' })).toMatchObject({
    status: 400,
    error: { code: 'invalid-request', details: [{ path: 'count' }] },
  });
  expect(await request('POST', '/v1/notes', '{')).toMatchObject({
    status: 400,
    error: { message: expect.stringContaining('JSON') },
  });
});

test('an upload is streamed up to its limit', async () => {
  const csv = { 'content-type': 'text/csv; charset=utf-8' };
  expect((await request('POST', '/v1/notes/file', 'a,b', csv)).text).toBe('a,b');
  expect((await request('POST', '/v1/notes/file', 'x'.repeat(11), csv)).status).toBe(413);
  expect((await request('POST', '/v1/notes/file', {})).error.code).toBe('not-an-upload');
});

test('the OpenAPI document has request and response schemas', async () => {
  const { post } = (await request('GET', '/v1/openapi.json')).paths['/v1/notes'];
  const json = { 'application/json': { schema: { required: ['id', 'count'] } } };
  expect(post).toMatchObject({
    'x-roles': ['operator'],
    requestBody: { content: json },
    responses: { 200: { content: json } },
  });
});

test('a dead letter is listed with its cause, and consumed once replayed', async () => {
  poison.add('p');
  await request('POST', '/v1/notes', { id: 'p', count: 0 });
  const letter = await waitFor(async () => (await request('GET', '/v1/dead-letters')).items[0]);
  expect(letter).toMatchObject({ group: 'fleet.Notes.take', code: 'poison' });
  poison.clear();
  await request('POST', `/v1/dead-letters/${letter.id}/replay`);
  await waitFor(() => consumed.includes('p'));
  expect((await request('GET', '/v1/dead-letters')).items).toEqual([]);
});

test('bad settings and a folder in use stop start-up', async () => {
  const startWith = (more) => startHeadEnd([service], { ...overrides, ...more });
  await expect(startWith({ METERHEAD_NOTE_PORT: 'x' })).rejects.toThrow(/^METERHEAD_NOTE_PORT/);
  await expect(startWith({ KAFKA_BROKERS: '127.0.0.1:9' })).rejects.toThrow(/^MONGODB_URI/);
  await expect(startWith({ METERHEAD_HTTP_PORT: headEnd.ports.httpPort })).rejects.toThrow(
    /^METERHEAD_HTTP_PORT/,
  );
  await expect(startWith({})).rejects.toMatchObject({ code: 'data-folder-in-use' });
});

test('the generated token is private and survives a restart', async () => {
  const { token } = headEnd;
  await headEnd.stop();
  headEnd = await startHeadEnd([service], overrides);
  expect(headEnd.token).toBe(token);
  expect(statSync(join(folder, 'admin-token')).mode & 0o777).toBe(0o600);
});
