export * from './explain.js';
export type { HeaderFields } from './header-fields.js';
export { LAYERS } from './message.js';
export type {
  Explained,
  ExplainedFault,
  ExplainedMessage,
  ExplainOptions,
  Layer,
} from './message.js';
export * from './read-capture.js';
export type { ByteView, ViewNode } from './view.js';
