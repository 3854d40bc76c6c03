import { decodeApdu, apduTypeOf, type Apdu, type ApduOf } from '../apdu/apdu.js';
import { serviceErrorName } from '../apdu/exception.js';
import { MeterheadError } from '../errors.js';
import { SecurityError } from '../security/security-error.js';

/** Retryable once our counter has been raised. */
export class CounterRejectedError extends MeterheadError {
  /** @param expectedCounter It comes unauthenticated: raise ours to it only within reason. */
  constructor(readonly expectedCounter: number | undefined) {
    const expects = expectedCounter === undefined ? '' : `, and expects ${expectedCounter}`;
    const problem = `The meter rejected our invocation counter${expects}. Raise the counter.`;
    super('invocation-counter-rejected', problem, { retryable: true });
  }
}

/** The meter refused a whole request, not one of its attributes. */
export class ServiceRefusedError extends MeterheadError {
  constructor(readonly reason: string) {
    super('service-refused', `The meter refused the request: ${reason}.`);
  }
}

export function unexpectedReply(found: string, expected: string): MeterheadError {
  const problem = `The meter sent ${found} where ${expected} was due.`;
  return new MeterheadError('unexpected-reply', problem, { retryable: true });
}

export function authenticationFailed(cause: string): SecurityError {
  const advice = 'Check the password or keys, the client address and the mechanism.';
  const message = `The association ended: authentication failed (${cause}). ${advice}`;
  return new SecurityError('authentication-failed', message);
}

/** The error that an exception response or a confirmed service error stands for. */
export function refusalOf(apdu: Apdu): MeterheadError | undefined {
  if (apdu.type !== 'exception-response' && apdu.type !== 'confirmed-service-error') {
    return undefined;
  }
  const exception = apdu.type === 'exception-response';
  const reason = exception ? apdu.serviceError : serviceErrorName(apdu);
  if (exception && reason === 'invocation-counter-error') {
    return new CounterRejectedError(apdu.expectedCounter);
  }
  if (reason !== 'deciphering-error') return new ServiceRefusedError(reason);
  const problem = 'The meter could not decipher our request. Check its keys and security policy.';
  return new SecurityError('deciphering-failed', problem);
}

/** Why the meter rejected an association. It may give no user information at all. */
export function rejectionOf(aare: ApduOf<'aare'>): MeterheadError {
  const { result, diagnostic, userInformation } = aare;
  const detail = userInformation && refusalIn(userInformation);
  const reason = diagnostic?.reason ?? 'no-reason-given';
  if (detail instanceof CounterRejectedError) return detail;
  if (reason === 'authentication-failure' || reason === 'authentication-required') {
    return authenticationFailed('the meter rejected our credentials');
  }
  if (detail instanceof SecurityError) return detail;
  const reasons = detail instanceof ServiceRefusedError ? `${reason}, ${detail.reason}` : reason;
  const advice = 'Check the client address, the mechanism and the security policy.';
  const message = `The meter rejected the association: ${reasons}. ${advice}`;
  return new MeterheadError('association-rejected', message, {
    retryable: result === 'rejected-transient',
  });
}

function refusalIn(bytes: Uint8Array): MeterheadError | undefined {
  const type = apduTypeOf(bytes);
  const refuses = type === 'confirmed-service-error' || type === 'exception-response';
  return refuses ? refusalOf(decodeApdu(bytes)) : undefined;
}
