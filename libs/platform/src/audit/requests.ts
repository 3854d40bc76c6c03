import type { AuditOutcome, Identity } from '@meterhead/contracts';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { callerOf } from '../auth/access.js';
import { failureCodeOf } from '../http/error-reply.js';
import type { Logger } from '../logger.js';
import type { Audit, AuditEvent } from './audit.js';

const READS = ['GET', 'HEAD', 'OPTIONS'];
const REFUSED = 400;
const FORBIDDEN = 403;
const FAILED = 500;
const STRANGERS_PER_MINUTE = 60;
const MINUTE_MS = 60_000;

/** How the audit log names a caller. Two of them may share a name, but not a subject. */
export function auditedCaller(caller: Identity): {
  actor: string;
  details: Record<string, string>;
} {
  return {
    actor: `api:${caller.name}`,
    details: { source: caller.source, subject: caller.subject },
  };
}

/** Anyone can be refused, so that must not be a way to fill the disk. */
class Strangers {
  private minute = 0;
  private recorded = 0;
  private leftOut = 0;

  /** How many were left out before this one, or undefined if it is left out too. */
  admit(): number | undefined {
    const minute = Math.floor(Date.now() / MINUTE_MS);
    if (minute !== this.minute) [this.minute, this.recorded] = [minute, 0];
    if (this.recorded++ >= STRANGERS_PER_MINUTE) {
      this.leftOut++;
      return undefined;
    }
    const { leftOut } = this;
    this.leftOut = 0;
    return leftOut;
  }
}

/** What an accepted request named. Bodies and the text of a query could hold secrets. */
function namedBy({ params, query }: FastifyRequest): Record<string, string> {
  const flags = Object.entries(query as object).filter(([, value]) => value === 'true');
  return { ...Object.fromEntries(flags), ...(params as Record<string, string>) };
}

function eventOf(request: FastifyRequest, route: string, status: number): AuditEvent {
  const caller = callerOf(request);
  const { actor, details } = caller ? auditedCaller(caller) : { actor: 'anonymous', details: {} };
  const outcome: AuditOutcome = status < REFUSED ? 'done' : status < FAILED ? 'refused' : 'failed';
  const what = outcome === 'done' ? namedBy(request) : { code: failureCodeOf(request) };
  return {
    actor,
    action: `${request.method} ${route}`,
    outcome,
    details: { ...what, ...details, status: String(status), address: request.ip },
  };
}

/** Records each request that may change something, and each forbidden read, before its answer. */
export function auditRequests(fastify: FastifyInstance, audit: Audit, logger: Logger): void {
  const strangers = new Strangers();
  fastify.addHook('onSend', async (request, { statusCode }) => {
    const route = request.routeOptions.url;
    if (!route?.startsWith('/v1/')) return;
    if (READS.includes(request.method) && statusCode !== FORBIDDEN) return;
    const leftOut = callerOf(request) ? 0 : strangers.admit();
    if (leftOut === undefined) return;

    const event = eventOf(request, route, statusCode);
    const details = { ...event.details, ...(leftOut > 0 && { leftOut: String(leftOut) }) };
    // The request has had its effect by now, so its answer must still go out.
    await audit.record({ ...event, details }).catch((error: unknown) => {
      logger.error({ err: error, event }, 'A request could not be audited.');
    });
  });
}
