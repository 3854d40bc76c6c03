import base from './jest.config.js';

/** The end-to-end files that run a second time, with each service as a process of its own. */
const inBothModes = [
  'up',
  'access',
  'doctor',
  'telemetry',
  'keys',
  'main-job',
  'push',
  'ksmw',
  'links',
  'collection',
  'is15959',
  'firmware',
  'console',
  'exports-delivery',
  'mixed-fleet',
];

export default {
  ...base,
  testMatch: ['**/*.stack.test.ts', ...inBothModes.map((name) => `**/e2e/${name}.test.ts`)],
  testPathIgnorePatterns: ['/node_modules/', '/dist/'],
  testTimeout: 180_000,
};
