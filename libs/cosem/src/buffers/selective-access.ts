import { asItems, asNumber, data, type Data, type SelectiveAccess } from '@meterhead/dlms';
import {
  asCaptureObject,
  asCaptureObjects,
  captureObjectToData,
  type CaptureObject,
} from './capture-objects.js';

export const RANGE_SELECTOR = 1;
export const ENTRY_SELECTOR = 2;

export interface RangeSelection {
  readonly column: CaptureObject;
  readonly from: Data;
  readonly to: Data;
  /** Empty for all columns. */
  readonly columns: readonly CaptureObject[];
}

/** Entries and columns count from 1, and an end of 0 means the last. */
export interface EntrySelection {
  readonly from: number;
  readonly to: number;
  readonly fromColumn: number;
  readonly toColumn: number;
}

/** Rows whose clock lies between two date-times, or for a UNIX clock between two numbers. */
export function rangeAccess(
  clockColumn: CaptureObject,
  from: Uint8Array | Data,
  to: Uint8Array | Data,
  columns: readonly CaptureObject[] = [],
): SelectiveAccess {
  const bounds = [from, to].map((bound) => ('type' in bound ? bound : data.octetString(bound)));
  const selected = data.array(columns.map(captureObjectToData));
  const parameters = data.structure(captureObjectToData(clockColumn), ...bounds, selected);
  return { selector: RANGE_SELECTOR, parameters };
}

/** Rows by position, counted from 1. A `to` of 0 means the last. */
export function entryAccess(from: number, to: number): SelectiveAccess {
  const entries = [from, to].map(data.doubleLongUnsigned);
  const allColumns = [1, 0].map(data.longUnsigned);
  return { selector: ENTRY_SELECTOR, parameters: data.structure(...entries, ...allColumns) };
}

export function parseRangeAccess(parameters: Data): RangeSelection {
  const [column, from = data.null, to = data.null, columns] = asItems(parameters);
  return { column: asCaptureObject(column), from, to, columns: asCaptureObjects(columns) };
}

export function parseEntryAccess(parameters: Data): EntrySelection {
  const [from, to, fromColumn, toColumn] = asItems(parameters);
  return {
    from: asNumber(from),
    to: asNumber(to),
    fromColumn: asNumber(fromColumn),
    toColumn: asNumber(toColumn),
  };
}
