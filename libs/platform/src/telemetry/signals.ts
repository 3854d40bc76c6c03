/** What the SDK has been started for. Without it, instrumentation is a test of these flags. */
export const signals = { traces: false, metrics: false };

export const SCOPE = 'meterhead';
