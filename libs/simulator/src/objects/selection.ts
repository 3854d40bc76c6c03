import {
  RANGE_SELECTOR,
  clockColumnIndex,
  decodeDateTime,
  parseEntryAccess,
  parseRangeAccess,
  resolveDateTime,
  sameCaptureObject,
  type CaptureObject,
} from '@meterhead/cosem';
import { AccessError, asBytes, type Data, type SelectiveAccess } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import type { Column, Row } from './quantity.js';

export interface Table<Entry extends Row> {
  readonly columns: readonly Column<Entry>[];
  readonly rows: readonly Entry[];
}

/** Applies range or entry access to a profile, with the meter's faults. */
export function select<Entry extends Row>(
  meter: VirtualMeter,
  columns: readonly Column<Entry>[],
  rows: (from: number, to: number) => readonly Entry[],
  access: SelectiveAccess | undefined,
): Table<Entry> {
  if (!access) return { columns, rows: rows(-Infinity, Infinity) };
  if (meter.faults.noSelectiveAccess) throw new AccessError('scope-of-access-violated');

  if (access.selector !== RANGE_SELECTOR) {
    const { from, to, fromColumn, toColumn } = parseEntryAccess(access.parameters);
    return {
      columns: numbered(columns, fromColumn, toColumn),
      rows: numbered(rows(-Infinity, Infinity), from, to),
    };
  }

  const range = parseRangeAccess(access.parameters);
  const columnOf = (wanted: CaptureObject): Column<Entry> => {
    const column = columns.find(({ capture }) => sameCaptureObject(capture, wanted));
    if (!column) throw refused();
    return column;
  };
  if (clockColumnIndex([columnOf(range.column).capture]) < 0) throw refused();
  const from = boundOf(meter, range.from) + (meter.faults.rangeStartExclusive ? 1 : 0);
  return {
    columns: range.columns.length === 0 ? columns : range.columns.map(columnOf),
    rows: rows(from, boundOf(meter, range.to)),
  };
}

function numbered<Item>(items: readonly Item[], first: number, last: number): Item[] {
  if (first < 1) throw refused();
  return items.slice(first - 1, last === 0 ? undefined : last);
}

export function boundOf(meter: VirtualMeter, bound: Data): number {
  const bytes = asBytes(bound);
  const { year, minute = 0, second = 0, deviation } = decodeDateTime(bytes);
  const { rangeDeviation, rangeWholeHours } = meter.faults;
  if (rangeDeviation === (deviation === undefined ? 'required' : 'refused')) throw refused();
  if (rangeWholeHours && minute + second > 0) throw refused();

  const resolved = resolveDateTime(bytes, meter.rules);
  if (resolved) return resolved.time;
  // Clients write "from the beginning" and "to the end" as years far away.
  if (year === undefined) throw refused();
  const thisYear = new Date(meter.now()).getUTCFullYear();
  if (Math.abs(year - thisYear) <= 1) throw refused();
  return year < thisYear ? -Infinity : Infinity;
}

function refused(): AccessError {
  return new AccessError('other-reason');
}
