export * from './access.js';
export * from './control.js';
export * from './measurement.js';
export * from './scheduling.js';
