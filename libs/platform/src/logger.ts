import { destination, pino, stdTimeFunctions, type LogFn } from 'pino';
import { traceFields } from './telemetry/tracing.js';

/** JSON lines on stderr: `logger.info({ meterId }, 'Message')`. */
export abstract class Logger {
  abstract readonly debug: LogFn;
  abstract readonly info: LogFn;
  abstract readonly warn: LogFn;
  abstract readonly error: LogFn;
  abstract child(bindings: Record<string, unknown>): Logger;
}

const STDERR = 2;

export function createLogger(level: string): Logger {
  return pino(
    {
      level,
      mixin: traceFields,
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    destination({ dest: STDERR, sync: true }),
  );
}
