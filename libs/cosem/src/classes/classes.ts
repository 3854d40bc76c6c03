export * from './access.js';
export * from './control.js';
export * from './measurement.js';
export * from './networks.js';
export * from './payment.js';
export * from './ports.js';
export * from './scheduling.js';
