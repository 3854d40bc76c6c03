export * from './call.js';
export * from './calls/connectivity.js';
export * from './calls/fleet.js';
export * from './calls/key-management.js';
export * from './jobs.js';
export type * from './messages.js';
export * from './topics.js';
export * from './calls/mbus-keys.js';
export * from './calls/registration.js';
