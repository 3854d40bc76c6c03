import { DAY_MS, HOUR_MS } from '@meterhead/cosem';
import fc from 'fast-check';
import { Supply } from './supply.js';

const start = Date.parse('2026-06-01T00:00Z');
const used = (supply, from, to) =>
  supply.energy('active-import', to) - supply.energy('active-import', from);

test('registers are whole numbers that never fall', () => {
  const flows = fc.constantFrom('active-import', 'active-export', 'reactive-export');
  const premises = fc.constantFrom('household', 'industrial');
  const rises = fc.property(
    fc.nat(),
    premises,
    flows,
    fc.nat(),
    fc.nat(HOUR_MS),
    (seed, kind, flow, at, step) => {
      const supply = new Supply(seed, kind, 60);
      const [before, after] = [0, step].map((later) => supply.energy(flow, start + at + later));
      return Number.isSafeInteger(before) && after >= before;
    },
  );
  fc.assert(rises, { seed: 1, numRuns: 2000 });
});

test.each([1, 2, 3])(
  'household %d uses 5 to 25 kWh a day, more in the evening than at night',
  (seed) => {
    const supply = new Supply(seed, 'household', 0);
    const inHour = (hour) => used(supply, start + hour * HOUR_MS, start + (hour + 1) * HOUR_MS);
    expect(used(supply, start, start + DAY_MS)).toBeGreaterThan(5000);
    expect(used(supply, start, start + DAY_MS)).toBeLessThan(25000);
    expect(inHour(18)).toBeGreaterThan(2 * inHour(3));
  },
);

test('nothing flows in an outage or while disconnected, even where they overlap', () => {
  const [supply, twin] = [1, 1].map((seed) => new Supply(seed, 'household', 0));
  const hour = (count) => start + count * HOUR_MS;
  supply.addOutage({ from: hour(1), to: hour(3) });
  supply.setConnected(false, hour(2));
  supply.setConnected(true, hour(5));
  expect(used(supply, hour(1), hour(5))).toBe(0);
  expect(used(supply, hour(5), hour(9))).toBe(used(twin, hour(5), hour(9)));
});
