import type { FastifyInstance } from 'fastify';
import { timer } from './metrics.js';
import { signals } from './signals.js';
import { markFailed, startSpan, traceparentOf, withinTrace } from './tracing.js';

const FAILED = 500;

const timeRequest = timer('meterhead.http.request_seconds', 'Time taken by API requests.');

/** Times API requests, and gives each a span. An internal call gets one only within a trace. */
export function observeRequests(fastify: FastifyInstance): void {
  if (!signals.traces && !signals.metrics) return;
  fastify.addHook('onRequest', ({ method, headers, routeOptions }, reply, done) => {
    const { url: route = '' } = routeOptions;
    const isApi = route.startsWith('/v1/');
    const parent = headers.traceparent?.toString();
    const attributes = { 'http.request.method': method, 'http.route': route };
    const span =
      isApi || (route !== '' && parent !== undefined)
        ? startSpan({ name: `${method} ${route}`, kind: 'SERVER', attributes }, parent)
        : undefined;
    const started = performance.now();
    reply.raw.once('close', () => {
      const { statusCode } = reply;
      if (span && statusCode >= FAILED) markFailed(String(statusCode), span);
      span?.setAttribute('http.response.status_code', statusCode).end();
      const labels = { method, route, status: String(statusCode) };
      if (isApi) timeRequest(performance.now() - started, labels);
    });
    withinTrace(traceparentOf(span), done);
  });
}
