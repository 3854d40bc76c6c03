import { failureOf, MeterheadError } from '@meterhead/dlms';

/** What was asked for does not exist: HTTP 404. */
export class NotFoundError extends MeterheadError {}

/** A database, broker or service cannot be reached for now: HTTP 503. */
export class UnavailableError extends MeterheadError {
  constructor(code: string, what: string, cause: unknown) {
    super(code, `${what} is unavailable: ${failureOf(cause).message}`, { retryable: true, cause });
  }
}

/** Kafka or MongoDB has failed a request. Its `Watch` has logged that, so nothing else need. */
export class OutageError extends UnavailableError {}
