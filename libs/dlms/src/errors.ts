export interface ErrorOptions {
  /** Whether the same request may succeed later with nothing changed. False by default. */
  readonly retryable?: boolean;
  readonly cause?: unknown;
}

/** The base of every error that Meterhead raises. The message tells an operator what to do. */
export class MeterheadError extends Error {
  readonly retryable: boolean;

  /** @param code Stable and kebab-case; programs may depend on it. */
  constructor(
    readonly code: string,
    message: string,
    options: ErrorOptions = {},
  ) {
    super(message, options.cause === undefined ? undefined : { cause: options.cause });
    this.name = new.target.name;
    this.retryable = options.retryable ?? false;
  }
}

/** What a user or a calling program gave is wrong: exit status 2, or HTTP 400. */
export class InputError extends MeterheadError {}

/** Bytes that do not follow the protocol. */
export class DecodeError extends MeterheadError {
  /** @param offset Where the fault is, counted from the start of the bytes being decoded. */
  constructor(
    code: string,
    problem: string,
    readonly offset: number,
  ) {
    super(code, `${problem} (at byte ${offset}).`);
  }
}

/** The path to the meter failed. Retryable unless the options say otherwise. */
export class LinkError extends MeterheadError {
  constructor(code: string, message: string, options: ErrorOptions = {}) {
    super(code, message, { retryable: true, ...options });
  }
}

export interface Failure {
  readonly code: string;
  readonly message: string;
  readonly retryable: boolean;
}

/** Anything thrown, as plain data that can be stored, logged or sent. */
export function failureOf(error: unknown): Failure {
  if (error instanceof MeterheadError) {
    return { code: error.code, message: error.message, retryable: error.retryable };
  }
  const message = error instanceof Error ? error.message : String(error);
  return { code: 'internal-error', message, retryable: false };
}
