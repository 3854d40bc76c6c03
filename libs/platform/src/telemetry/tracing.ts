// Work here passes through databases and topics, and is done in batches. So a trace is carried as
// data, a W3C `traceparent`, beside the job or message that it belongs to.
import { failureOf } from '@meterhead/dlms';
import {
  context,
  isSpanContextValid,
  ROOT_CONTEXT,
  SpanKind,
  SpanStatusCode,
  trace,
  type Attributes,
  type Context,
  type Span,
} from '@opentelemetry/api';
import { SCOPE, signals } from './signals.js';

/** Undefined where tracing is off, or the work has no trace. */
export type Trace = string | undefined;

const TRACEPARENT = /^00-([\da-f]{32})-([\da-f]{16})-([\da-f]{2})$/;
const HEX = 16;

export function traceparentOf(span: Span | undefined): Trace {
  const ids = span?.spanContext();
  if (!ids || !isSpanContextValid(ids)) return undefined;
  return `00-${ids.traceId}-${ids.spanId}-${ids.traceFlags.toString(HEX).padStart(2, '0')}`;
}

function contextOf(parent: Trace): Context {
  const [, traceId, spanId, flags] = TRACEPARENT.exec(parent ?? '') ?? [];
  if (!traceId || !spanId || !flags) return ROOT_CONTEXT;
  return trace.setSpanContext(ROOT_CONTEXT, {
    traceId,
    spanId,
    traceFlags: parseInt(flags, HEX),
    isRemote: true,
  });
}

export function currentTrace(): Trace {
  return signals.traces ? traceparentOf(trace.getActiveSpan()) : undefined;
}

/** What the work logs and announces belongs to this trace, or with undefined to none. */
export function withinTrace<T>(parent: Trace, work: () => T): T {
  return signals.traces ? context.with(contextOf(parent), work) : work();
}

export interface SpanOptions {
  readonly name: string;
  readonly kind?: keyof typeof SpanKind;
  readonly attributes?: Attributes;
}

export function startSpan({ name, kind, attributes }: SpanOptions, parent: Trace): Span {
  const options = { kind: SpanKind[kind ?? 'INTERNAL'], attributes };
  return trace.getTracer(SCOPE).startSpan(name, options, contextOf(parent));
}

/** Only the code is recorded, as the message of an unexpected error could hold anything. */
export function markFailed(code: string, span = trace.getActiveSpan()): void {
  span?.setAttribute('error.type', code).setStatus({ code: SpanStatusCode.ERROR });
}

/** Does work in a span. With no parent, that begins a trace. */
export function inSpan<T>(options: SpanOptions, parent: Trace, work: () => Promise<T>): Promise<T> {
  if (!signals.traces) return work();
  const span = startSpan(options, parent);
  return ending([span], () => context.with(trace.setSpan(ROOT_CONTEXT, span), work));
}

/**
 * Does one piece of work for many traces, with a span in each.
 * @param work Is told, for each parent, the span to go on from.
 */
export function acrossTraces<T>(
  options: SpanOptions,
  parents: readonly Trace[],
  work: (next: (parent: Trace) => Trace) => Promise<T>,
): Promise<T> {
  if (!signals.traces) return work(() => undefined);
  const distinct = new Set(parents);
  const traced = [...distinct].filter((parent) => parent !== undefined);
  const spans = new Map<Trace, Span>(traced.map((one) => [one, startSpan(options, one)]));
  const next = (parent: Trace): Trace => traceparentOf(spans.get(parent));
  const shared = distinct.size === 1 ? next(parents[0]) : undefined;
  return ending([...spans.values()], () => withinTrace(shared, () => work(next)));
}

async function ending<T>(spans: readonly Span[], work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    for (const span of spans) markFailed(failureOf(error).code, span);
    throw error;
  } finally {
    for (const span of spans) span.end();
  }
}

/** The trace of each message that a consumer has in hand. */
export const messageTraces = new WeakMap<object, Trace>();

export const traceOf = (message: object): Trace => messageTraces.get(message);

/** For every line of the log. */
export function traceFields(): { trace_id?: string; span_id?: string } {
  const [, traceId, spanId] = currentTrace()?.split('-') ?? [];
  return traceId ? { trace_id: traceId, span_id: spanId } : {};
}
