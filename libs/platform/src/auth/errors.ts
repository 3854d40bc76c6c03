import { MeterheadError } from '@meterhead/dlms';

/** HTTP 401. */
export class UnauthenticatedError extends MeterheadError {
  constructor(problem: string) {
    const advice = 'Set METERHEAD_TOKEN, or send "Authorization: Bearer TOKEN".';
    super('unauthenticated', `${problem}. ${advice}`);
  }
}

/** HTTP 403. */
export class ForbiddenError extends MeterheadError {}
