import { readFileSync } from 'node:fs';

const swc = JSON.parse(readFileSync(new URL('.swcrc', import.meta.url), 'utf8'));

// Fastify requires these ES modules, which Jest on Node 20 can only load as CommonJS.
const requiredByFastify = 'cookie|content-disposition|path-to-regexp';

export default {
  roots: ['libs', 'services', 'apps', 'e2e'],
  testMatch: ['**/*.test.ts'],
  testPathIgnorePatterns: [
    '/node_modules/',
    '/dist/',
    '\\.(stack|interop|browser|package)\\.test\\.ts$',
  ],
  // The whole-system tests spend much of their time waiting.
  maxWorkers: 2,
  testTimeout: 60_000,
  extensionsToTreatAsEsm: ['.ts'],
  testEnvironmentOptions: { customExportConditions: ['meterhead-source', 'node', 'node-addons'] },
  moduleNameMapper: { '^(\\.{1,2}/.*)\\.js$': ['$1.ts', '$1.js'] },
  transform: {
    '\\.ts$': ['@swc/jest', { ...swc, swcrc: false }],
    [`node_modules/(${requiredByFastify})/.*\\.js$`]: [
      '@swc/jest',
      { swcrc: false, module: { type: 'commonjs' } },
    ],
  },
  transformIgnorePatterns: [`/node_modules/(?!(.*/node_modules/)?(${requiredByFastify})/)`],
};
