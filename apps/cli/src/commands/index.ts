// Each export is a `Register`. A command imports services and the simulator inside its action,
// so that the others start quickly.
export { meters } from './meters.js';
export { obis } from './obis.js';
export { up } from './up.js';
export { serviceKeys } from './service-keys.js';
export { deadLetters } from './dead-letters.js';
export { simulate } from './simulate.js';
export { decode } from './decode.js';
export { layouts } from './layouts.js';
export { quarantine } from './quarantine.js';
export { demo } from './demo.js';
export { exportReadings, totals } from './export.js';
export { jobs } from './jobs.js';
export { profiles } from './profiles.js';
export { read } from './read.js';
export { events, readings } from './readings.js';
export { run } from './run.js';
export { check } from './check.js';
export { completeness, gaps } from './completeness.js';
export { schedules } from './schedules.js';
export { changeSecret } from './change-secret.js';
export { listen } from './listen.js';
export { firmware } from './firmware.js';
export { subscriptions } from './subscriptions.js';
export { backup, restore } from './backup.js';
export { erase } from './erase.js';
export { mdmCommands } from './mdm-commands.js';
export { trace } from './trace.js';
