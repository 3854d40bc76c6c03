import { failureOf, LinkError, MeterheadError, type Failure } from '@meterhead/dlms';
import { UnavailableError } from '../errors.js';
import { errorStatuses } from '../http/error-reply.js';

export const CALL_MEDIA_TYPE = 'application/x-msgpack';

export type CallReply =
  | { readonly output?: unknown }
  | { readonly error: Failure; readonly kind?: string; readonly fields: object };

const kinds = [...errorStatuses.map(([kind]) => kind), LinkError, UnavailableError];

export function failedReply(error: unknown): CallReply {
  const kind = kinds.find((known) => error instanceof known)?.name;
  const { details, offset } = Object(error) as { details?: unknown; offset?: unknown };
  return { error: failureOf(error), kind, fields: { details, offset } };
}

/** The output, or the callee's error thrown again as the nearest class that all services know. */
export function outputOf(reply: CallReply): unknown {
  if (!('error' in reply)) return reply.output;
  const { code, message, retryable } = reply.error;
  const kind = kinds.find(({ name }) => name === reply.kind) ?? MeterheadError;
  const error = Reflect.construct(MeterheadError, [code, message, { retryable }], kind);
  throw Object.assign(error, reply.fields);
}
