import { partsOf } from './fleet.js';

test.each([6, 7, 12, 50, 10_000])('a demo of %i meters has that many, in every group', (count) => {
  const sizes = partsOf(count).map((part) => part.count);
  expect(sizes.reduce((sum, size) => sum + size)).toBe(count);
  expect(Math.min(...sizes)).toBeGreaterThan(0);
});
