import { DAY_MS, HOUR_MS } from '@meterhead/cosem';
import { collide, matters, narrowed, spanOf } from './claims.js';

const request = { createdAt: 0, notBefore: 0, deadline: DAY_MS };
const claimOf = (risk = {}) => ({ meterId: 'm', jobId: 'j', ...spanOf(request, risk) });
const askedAt = (time, risk = {}) =>
  spanOf({ createdAt: time, notBefore: 0, deadline: time + DAY_MS }, risk);
const done = { state: 'succeeded', attempts: 1, updatedAt: 1000 };

test('a cut counts for an hour after its job has ended', () => {
  const [claim] = narrowed(claimOf(), done);
  expect(collide(claim, askedAt(HOUR_MS + 999))).toBe(true);
  expect(collide(claim, askedAt(HOUR_MS + 1000))).toBe(false);
  expect(matters(claim, HOUR_MS + 1000)).toBe(false);
});

test('a job that still waits for its meter counts until an hour after its deadline', () => {
  const [claim] = narrowed(claimOf(), { ...done, state: 'retrying' });
  expect(collide(claim, askedAt(DAY_MS))).toBe(true);
  expect(collide(claim, askedAt(DAY_MS + HOUR_MS))).toBe(false);
});

test('a job that never ran does not count, and one that failed does', () => {
  expect(narrowed(claimOf(), { ...done, state: 'cancelled', attempts: 0 })).toEqual([]);
  expect(narrowed(claimOf(), { ...done, state: 'failed' })).toHaveLength(1);
});

test('cuts that meters are to make at one time collide, however far apart they were asked', () => {
  const at = 20 * DAY_MS;
  const [claim] = narrowed(claimOf({ at }), done);
  expect(collide(claim, askedAt(5 * DAY_MS, { at }))).toBe(true);
  expect(collide(claim, askedAt(5 * DAY_MS))).toBe(false);
  expect(matters(claim, 5 * DAY_MS)).toBe(true);
});

test('cuts at an unknown time count against each other for 30 days', () => {
  const untimed = { at: 'unknown' };
  const [claim] = narrowed(claimOf(untimed), done);
  expect(collide(claim, askedAt(29 * DAY_MS, untimed))).toBe(true);
  expect(collide(claim, askedAt(31 * DAY_MS, untimed))).toBe(false);
  expect(collide(claim, askedAt(2 * HOUR_MS))).toBe(false);
});
