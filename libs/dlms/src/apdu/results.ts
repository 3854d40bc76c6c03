import { MeterheadError } from '../errors.js';
import { enumerated, type ValueOf } from './codec.js';

const SHARED_RESULTS = {
  success: 0,
  'hardware-fault': 1,
  'temporary-failure': 2,
  'read-write-denied': 3,
  'object-undefined': 4,
  'object-class-inconsistent': 9,
  'object-unavailable': 11,
  'type-unmatched': 12,
  'scope-of-access-violated': 13,
  'data-block-unavailable': 14,
  'other-reason': 250,
} as const;

const DATA_ACCESS_RESULTS = {
  ...SHARED_RESULTS,
  'long-get-aborted': 15,
  'no-long-get-in-progress': 16,
  'long-set-aborted': 17,
  'no-long-set-in-progress': 18,
  'data-block-number-invalid': 19,
} as const;

const ACTION_RESULTS = {
  ...SHARED_RESULTS,
  'long-action-aborted': 15,
  'no-long-action-in-progress': 16,
} as const;

export const dataAccessResult = enumerated(DATA_ACCESS_RESULTS);
export const actionResult = enumerated(ACTION_RESULTS);

export type DataAccessResult = ValueOf<typeof dataAccessResult>;
export type ActionResult = ValueOf<typeof actionResult>;

export const asDataAccessResult = (reason: string): DataAccessResult =>
  Object.hasOwn(DATA_ACCESS_RESULTS, reason) ? (reason as DataAccessResult) : 'other-reason';

export const asActionResult = (reason: string): ActionResult =>
  Object.hasOwn(ACTION_RESULTS, reason) ? (reason as ActionResult) : 'other-reason';

/** The meter refused one attribute or method. The code is its reason, such as `object-undefined`. */
export class AccessError extends MeterheadError {
  /** @param request What was refused, such as "reading 1-0:1.8.0.255 attribute 2". */
  constructor(reason: DataAccessResult | ActionResult, request = 'the request') {
    super(reason, `The meter refused ${request}: ${reason}.`, {
      retryable: reason === 'temporary-failure',
    });
  }
}
