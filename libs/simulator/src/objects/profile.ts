import {
  CLOCK_COLUMN,
  ENTRY_SELECTOR,
  RANGE_SELECTOR,
  SECOND_MS,
  classes,
  cosemObject,
  sameCaptureObject,
} from '@meterhead/cosem';
import { AccessError, data, type Data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { fixed, implement, type Behaviour, type SimulatedObject } from './object.js';
import { isQuantity, readingOf, type Column, type Row } from './quantity.js';
import { select, type Table } from './selection.js';

type ProfileBehaviour = Behaviour<typeof classes.profileGeneric & { obis: Obis }>;

export interface ProfileSpec<Entry extends Row> {
  readonly obis: Obis;
  /** The name under which the ledger gives the columns that are quantities. */
  readonly series?: string;
  readonly columns: readonly Column<Entry>[];
  /** The rows held now whose times lie between the bounds, both included, oldest first. */
  readonly rows: (from: number, to: number) => readonly Entry[];
  readonly capacity: number;
  /** 0, the default, for a profile that is not periodic. */
  readonly periodSeconds?: () => number;
  /** Both range (1) and entry (2) access by default. */
  readonly selectors?: readonly number[];
  /** Turns the selected rows into the buffer, for a family with an encoding of its own. */
  readonly encode?: (table: Table<Entry>) => Data;
  /** Further attributes and methods, or ones that replace the usual. */
  readonly behaviour?: ProfileBehaviour;
}

/** Class 7, over any source of rows. */
export function profileGeneric<Entry extends Row>(
  meter: VirtualMeter,
  spec: ProfileSpec<Entry>,
): SimulatedObject {
  const { rows, series, behaviour, periodSeconds = () => 0 } = spec;
  const columns = (): readonly Column<Entry>[] =>
    meter.faults.clockLast
      ? spec.columns.toSorted((a, b) => Number(isClock(a)) - Number(isClock(b)))
      : spec.columns;
  const encode = (table: Table<Entry>): Data =>
    meter.faults.nullCompression && periodSeconds() > 0
      ? nullCompressed(table, periodSeconds())
      : plainBuffer(table);

  return implement(cosemObject(classes.profileGeneric, spec.obis), {
    series:
      series === undefined
        ? undefined
        : {
            name: series,
            readings: (from, to) =>
              rows(from, to).flatMap(({ time }) =>
                spec.columns.filter(isQuantity).map((column) => readingOf(column, time)),
              ),
          },
    ...behaviour,
    attributes: {
      buffer: {
        selectors: spec.selectors ?? [RANGE_SELECTOR, ENTRY_SELECTOR],
        get(_, access) {
          if (series && meter.firmwareDefect === 'stops-readings')
            throw new AccessError('hardware-fault');
          return (spec.encode ?? encode)(select(meter, columns(), rows, access));
        },
      },
      captureObjects: { get: () => columns().map(({ capture }) => capture) },
      capturePeriod: { get: periodSeconds },
      sortMethod: fixed('fifo'),
      sortObject: fixed(CLOCK_COLUMN),
      entriesInUse: { get: () => rows(-Infinity, Infinity).length },
      profileEntries: fixed(spec.capacity),
      ...behaviour?.attributes,
    },
  });
}

export function plainBuffer<Entry extends Row>({ rows, columns }: Table<Entry>): Data {
  return data.array(rows.map((row) => data.structure(...columns.map((each) => each.cell(row)))));
}

/** Blue Book 4.1.6.3: null-data wherever the row before gives the value. */
export function nullCompressed<Entry extends Row>(
  table: Table<Entry>,
  periodSeconds: number,
): Data {
  const entries = table.rows.map((row, position) => {
    const above = table.rows[position - 1];
    const cells = table.columns.map((column) => {
      const cell = column.cell(row);
      if (!above) return cell;
      const follows = isClock(column)
        ? row.time - above.time === periodSeconds * SECOND_MS
        : cell.value === column.cell(above).value;
      return follows ? data.null : cell;
    });
    return data.structure(...cells);
  });
  return data.array(entries);
}

function isClock({ capture }: Column<never>): boolean {
  return sameCaptureObject(capture, CLOCK_COLUMN);
}
