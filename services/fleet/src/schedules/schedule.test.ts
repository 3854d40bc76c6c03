import { checkCron } from '@meterhead/platform';
import { dueTime, firing } from './schedule.js';

const at = Date.parse;
const daily = (fields = {}) => ({
  id: 'daily',
  cron: '30 2 * * *',
  steps: [{ operation: 'read-profile', parameters: '{}' }],
  group: null,
  windowMinutes: 60,
  enabled: true,
  changedAt: at('2026-06-09T12:00:00Z'),
  fired: [],
  ...fields,
});

/** The times at which a schedule fires in Vienna, looked at every ten minutes for two days. */
function firings(start) {
  const times = [];
  for (let now = at(start); now < at(start) + 48 * 3600_000; now += 600_000) {
    const fired = times.slice(-1).map((time) => ['Europe/Vienna', time]);
    if (dueTime(daily({ changedAt: at(start), fired }), 'Europe/Vienna', now)) times.push(now);
  }
  return times.map((time) => new Date(time).toISOString().slice(5, 16));
}

test("fires by the clock of each meter's zone", () => {
  const now = at('2026-06-09T21:00:00Z');
  expect(dueTime(daily(), 'Asia/Kolkata', now)).toBe(now);
  expect(dueTime(daily(), 'Europe/Vienna', now)).toBeUndefined();
});

test('fires once on a day that skips its time, and once on a day that has it twice', () => {
  expect(firings('2026-03-28T12:00:00Z')).toEqual(['03-29T01:00', '03-30T00:30']);
  expect(firings('2026-10-24T12:00:00Z').map((time) => time.slice(0, 5))).toEqual([
    '10-25',
    '10-26',
  ]);
});

test('catches up once after downtime, with jobs that last until the next firing', () => {
  const now = at('2026-06-14T09:00:00Z');
  expect(dueTime(daily(), 'UTC', now)).toBe(at('2026-06-10T02:30:00Z'));
  expect(dueTime(daily({ fired: [['UTC', now]] }), 'UTC', now + 1000)).toBeUndefined();
  expect(dueTime(daily({ enabled: false }), 'UTC', now)).toBeUndefined();
  expect(firing(daily(), 'UTC', now)).toMatchObject([
    { notBefore: now, spreadMs: 3600_000, deadline: at('2026-06-15T03:30:00Z') },
  ]);
});

test.each(['often', '61 * * * *', '0 0 31 2 *', '2031-01-01T00:00:00'])('refuses "%s"', (cron) => {
  expect(() => checkCron(cron)).toThrow(cron);
});
