import { pairOutages } from './pair-outages.js';

const at = (hour) => `2026-10-25T0${hour}:00:00Z`;
const report = (meterId, hour) => ({ meterId, time: at(hour) });

test('a loss reported twice is one outage, and an ongoing one comes first', () => {
  const losses = [report('A', 5), report('A', 2), report('A', 1), report('B', 0)];
  expect(pairOutages(losses, [report('A', 6), report('A', 3), report('C', 4)])).toEqual([
    { meterId: 'B', from: at(0), until: undefined },
    { meterId: 'A', from: at(5), until: at(6) },
    { meterId: 'A', from: at(1), until: at(3) },
  ]);
});
