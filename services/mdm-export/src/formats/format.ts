import type { EventView } from '../events/event.js';
import type { Exported } from '../exports/records.js';
import type { Report } from '../exports/report.js';
import type { Shape } from '../exports/selection.js';
import type { Codes } from './codes.js';

/** One file in the making. */
export interface Document {
  /** A UUID. */
  readonly id: string;
  readonly createdAt: number;
  readonly shape: Shape;
  readonly codes: Codes;
  readonly report: Report;
}

/** Writes a file in pieces, and counts each record in the report, as written or as omitted. */
export interface Writer<T> {
  readonly head: string;
  /** @param items Of one meter, and at least one. */
  body(items: readonly T[]): string;
  tail(): string;
}

export interface Format {
  readonly mediaType: string;
  readonly extension: string;
  records(document: Document): Writer<Exported>;
  events?(document: Document): Writer<EventView>;
}
