export * from './inbox.js';
export * from './link.js';
export * from './mqtt/envelopes.js';
export * from './mqtt/gateways.js';
export * from './open-channel.js';
export * from './parse-link.js';
export * from './socket-channel.js';
export type { TlsCredentials } from './tcp.js';
export * from './crypto/node-crypto.js';
