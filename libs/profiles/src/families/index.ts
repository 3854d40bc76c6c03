// Each export is a `Profile`, known by its id.
export { generic } from './generic/generic.js';
