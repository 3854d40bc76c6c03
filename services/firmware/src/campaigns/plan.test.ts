import { endOfWave, exceedsFailures, waveCount } from './campaign.js';
import { planFor, planRequest, windowCloses } from './plan.js';

const campaign = (eligible, request = {}, fields = {}) => ({
  eligible,
  plan: planFor(planRequest.parse(request), eligible),
  toleratedFailures: 0,
  ...fields,
});

test('a large fleet gets a canary, ten waves and a soak by default', () => {
  const large = campaign(50_000);
  expect([0, 1, 10].map((wave) => endOfWave(large, wave))).toEqual([100, 5100, 50_000]);
  expect([waveCount(large), large.plan.soakMinutes]).toEqual([11, 60]);
  expect(waveCount(campaign(1))).toBe(1);
});

test.each([
  [0, 0, 1, true],
  [1, 0, 5, false],
  [1, 0, 6, true],
  [2, 5, 10, false],
])(
  'wave %i, after %i earlier failures, halts at %i in all: %s',
  (wave, toleratedFailures, failed, halts) => {
    expect(exceedsFailures(campaign(1000, {}, { wave, toleratedFailures }), failed)).toBe(halts);
  },
);

test.each([
  ['2026-06-10T19:59:00Z', undefined],
  ['2026-06-10T20:00:00Z', '2026-06-11T03:00:00Z'],
  ['2026-06-11T02:59:00Z', '2026-06-11T03:00:00Z'],
  ['2026-06-11T03:00:00Z', undefined],
  ['2026-10-24T21:00:00Z', '2026-10-25T04:00:00Z'],
])('at %s, a night window in Vienna closes at %s', (now, closes) => {
  const { plan } = campaign(1, { window: '22:00-05:00' });
  expect(windowCloses(plan, 'Europe/Vienna', Date.parse(now))).toBe(closes && Date.parse(closes));
});
