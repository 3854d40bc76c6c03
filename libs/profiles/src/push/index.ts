export * from './captured-values.js';
export { interpretPush, type Interpretation, type Notification } from './interpret.js';
export * from './rules.js';
export * from './sender-names.js';
export * from './signals.js';
export { LEARN_PUSH_LAYOUTS } from './learn-layouts.js';
export * from './family-decoder.js';
