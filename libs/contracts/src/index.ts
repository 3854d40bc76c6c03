export * from './call.js';
export type * from './messages.js';
export * from './topics.js';
