import { STATUS_CODES } from 'node:http';
import { DecodeError, InputError, MeterheadError } from '@meterhead/dlms';
import { Catch, HttpException, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { z } from 'zod';
import { ForbiddenError, UnauthenticatedError } from '../auth/errors.js';
import { NotFoundError } from '../errors.js';
import type { Logger } from '../logger.js';
import { ConflictError } from '../store/store.js';
import { TooLargeError } from './upload.js';

export const errorBody = z.object({
  error: z.object({ code: z.string(), message: z.string(), details: z.unknown().optional() }),
});

type ErrorReply = z.output<typeof errorBody> & { readonly status: number };

/** Subclasses come before their bases. */
export const errorStatuses = [
  [TooLargeError, 413],
  [InputError, 400],
  [DecodeError, 400],
  [UnauthenticatedError, 401],
  [ForbiddenError, 403],
  [NotFoundError, 404],
  [ConflictError, 409],
] as const;

const INTERNAL = 500;
const UNAVAILABLE = 503;

function replyTo(error: unknown): ErrorReply {
  if (error instanceof MeterheadError) {
    const known = errorStatuses.find(([kind]) => error instanceof kind)?.[1];
    const details: unknown = Reflect.get(error, 'details');
    const status = known ?? (error.retryable ? UNAVAILABLE : INTERNAL);
    return { status, error: { code: error.code, message: error.message, details } };
  }
  // Nest and Fastify refuse unknown routes, broken JSON and the like themselves.
  const status =
    error instanceof HttpException
      ? error.getStatus()
      : Number(Reflect.get(Object(error), 'statusCode'));
  if (status < INTERNAL) {
    const code = (STATUS_CODES[status] ?? 'refused').toLowerCase().replaceAll(' ', '-');
    return { status, error: { code, message: (error as Error).message } };
  }
  const message = "The request failed unexpectedly. The head-end's log has the cause.";
  return { status: INTERNAL, error: { code: 'internal-error', message } };
}

const failureCodes = new WeakMap<FastifyRequest, string>();

export const failureCodeOf = (request: FastifyRequest): string => failureCodes.get(request) ?? '';

/** Answers every failure as `{error: {code, message, details?}}`. */
@Catch()
export class ErrorFilter implements ExceptionFilter {
  constructor(private readonly logger: Logger) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const reply = host.switchToHttp().getResponse<FastifyReply>();
    const { status, error } = replyTo(thrown);
    failureCodes.set(reply.request, error.code);
    if (status === INTERNAL) {
      this.logger.error(
        { err: thrown, route: reply.request.routeOptions.url },
        'A request failed.',
      );
    }
    if (reply.raw.headersSent) {
      // Cutting the connection keeps half of a download from passing for the whole.
      reply.raw.destroy();
      return;
    }
    reply.request.raw.resume();
    void reply.status(status).type('application/json').send({ error });
  }
}
