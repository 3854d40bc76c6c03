import type { ApduOf } from '../apdu/apdu.js';
import { MeterheadError } from '../errors.js';

type Exception = ApduOf<'exception-response'>;

/** Thrown inside a server session to answer with an exception response. */
export class Refusal extends MeterheadError {
  readonly response: Exception;

  constructor(serviceError: Exception['serviceError'], expectedCounter?: number) {
    super(serviceError, `The server refuses the request: ${serviceError}.`);
    const unknown = serviceError === 'service-not-supported';
    const stateError = unknown ? 'service-unknown' : 'service-not-allowed';
    this.response = { type: 'exception-response', stateError, serviceError, expectedCounter };
  }
}
