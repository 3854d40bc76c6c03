import { setImmediate as nextTurn } from 'node:timers/promises';
import type { EventView } from '../events/event.js';
import type { Exported } from '../exports/records.js';
import type { Shape } from '../exports/selection.js';
import { cim } from './cim.js';
import { espi } from './espi.js';
import type { Document, Format, Writer } from './format.js';
import { csv, jsonLines } from './rows.js';

export const formats: Readonly<Record<Shape['format'], Format>> = {
  csv,
  jsonl: jsonLines,
  cim,
  espi,
};

type Pieces<T> = AsyncIterable<readonly T[]> | Iterable<readonly T[]>;

/** Only the one that the document's content asks for is read. */
export interface Data {
  readonly records: Pieces<Exported>;
  readonly events: Pieces<EventView>;
}

export function render({ records, events }: Data, document: Document): AsyncGenerator<string> {
  const format = formats[document.shape.format];
  const eventWriter = document.shape.content === 'events' ? format.events?.(document) : undefined;
  return eventWriter ? write(events, eventWriter) : write(records, format.records(document));
}

async function* write<T>(pieces: Pieces<T>, writer: Writer<T>): AsyncGenerator<string> {
  yield writer.head;
  for await (const items of pieces) {
    if (items.length > 0) yield writer.body(items);
    // The embedded store answers at once, so without this nothing else in the process would run.
    await nextTurn();
  }
  yield writer.tail();
}
