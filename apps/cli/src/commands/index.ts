// Each export is a `Register`. A command imports services and the simulator inside its action,
// so that the others start quickly.
export { meters } from './meters.js';
export { obis } from './obis.js';
