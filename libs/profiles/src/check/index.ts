export * from './associations.js';
export * from './buffers.js';
export * from './check.js';
export * from './clock.js';
export * from './objects.js';
