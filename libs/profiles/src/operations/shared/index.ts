// Each export is an `Operation` that every family has, unless it lacks the objects for it.
export { discover } from './discover.js';
export { action, get, set } from './generic-access.js';
export { readBilling } from './read-billing.js';
export { readEvents } from './read-events.js';
export { readIdentity } from './read-identity.js';
export { readProfile } from './read-profile.js';
export { readRegisters } from './read-registers.js';
export * from './supply.js';
export * from './alarms.js';
export * from './calendar.js';
export * from './clock.js';
export { endBillingPeriod } from './end-billing-period.js';
export { check } from '../../check/run-checks.js';
export { learnPushLayouts } from '../../push/learn-layouts.js';
export { activate, transfer } from './firmware.js';
export { rotateKeys } from '../../keys/rotate-keys.js';
export { renewCertificates } from '../../keys/renew-certificates.js';
