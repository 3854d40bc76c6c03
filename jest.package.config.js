import base from './jest.config.js';

export default {
  ...base,
  testMatch: ['**/*.package.test.ts'],
  testPathIgnorePatterns: ['/node_modules/', '/dist/'],
  testTimeout: 180_000,
};
