import base from '../../jest.config.js';

export default {
  ...base,
  rootDir: '../..',
  roots: ['e2e/interop'],
  testMatch: ['**/*.interop.test.ts'],
  testPathIgnorePatterns: [],
};
