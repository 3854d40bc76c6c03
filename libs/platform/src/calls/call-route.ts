import { MeterheadError } from '@meterhead/dlms';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { tokenOf } from '../auth/access.js';
import type { Logger } from '../logger.js';
import { pack, unpack } from '../packing.js';
import { CALL_MEDIA_TYPE, failedReply, type CallReply } from './call-reply.js';
import type { Calls } from './calls.js';
import type { Peers } from './peers.js';

const MAX_CALL_BYTES = 64 * 1024 * 1024;

interface Route {
  Params: { service: string; name: string };
  Body: Buffer;
}

/** Answers other processes at /internal/SERVICE/CALL. API tokens open nothing here. */
export function serveCalls(
  fastify: FastifyInstance,
  calls: Calls,
  peers: Peers,
  logger: Logger,
): void {
  const handlers = new WeakMap<FastifyRequest, (input: unknown) => unknown>();
  const send = (reply: FastifyReply, status: number, body: CallReply): FastifyReply =>
    reply.status(status).type(CALL_MEDIA_TYPE).send(pack(body));

  fastify.addContentTypeParser(CALL_MEDIA_TYPE, { parseAs: 'buffer' }, (_, body, done) =>
    done(null, body),
  );
  fastify.post<Route>('/internal/:service/:name', {
    bodyLimit: MAX_CALL_BYTES,
    // Before the body is read, so that a stranger cannot make us buffer one.
    async onRequest(request, reply) {
      const { service, name } = request.params;
      try {
        const caller = await peers.credentials.verify(tokenOf(request), service);
        handlers.set(request, calls.handlerFor(caller, service, name));
      } catch (error) {
        return send(reply, 403, failedReply(error));
      }
    },
    async handler(request, reply) {
      try {
        return await send(reply, 200, {
          output: await handlers.get(request)?.(unpack(request.body)),
        });
      } catch (error) {
        if (!(error instanceof MeterheadError)) {
          logger.error({ err: error, ...request.params }, 'An internal call failed.');
        }
        return send(reply, 500, failedReply(error));
      }
    },
  });
}
