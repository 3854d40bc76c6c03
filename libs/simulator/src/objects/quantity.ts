import { captureObject, type CaptureObject } from '@meterhead/cosem';
import { data, type Data, type Obis } from '@meterhead/dlms';

export interface Row {
  readonly time: number;
}

/** One column of a profile: what it captures, and its value in a row. */
export interface Column<Entry extends Row = Row> {
  readonly capture: CaptureObject;
  cell(row: Entry): Data;
}

export interface QuantitySpec {
  readonly obis: Obis;
  readonly unit: string;
  /** The value before scaling, as a whole number. */
  readonly rawAt: (time: number) => number;
  /** 0 by default. */
  readonly scaler?: number;
  /** `double-long-unsigned` by default. */
  readonly encode?: (raw: number) => Data;
  /** A register's value by default; a demand register's last average is class 5, attribute 3. */
  readonly classId?: number;
  readonly attribute?: number;
}

/** Something measured. Its register, its profile columns and the ledger all come from this. */
export interface Quantity extends Column {
  readonly obis: Obis;
  readonly scaler: number;
  readonly unit: string;
  readonly rawAt: (time: number) => number;
}

/** A true reading, in the shape in which the head-end exports one. */
export interface LedgerReading {
  readonly obis: Obis;
  readonly time: string;
  readonly value: string;
  readonly unit: string;
}

const REGISTER_CLASS = 3;

export function quantity(spec: QuantitySpec): Quantity {
  const { obis, unit, rawAt, scaler = 0, encode = data.doubleLongUnsigned } = spec;
  const capture = captureObject(spec.classId ?? REGISTER_CLASS, obis, spec.attribute);
  return { obis, unit, scaler, rawAt, capture, cell: ({ time }) => encode(rawAt(time)) };
}

export function isQuantity<Entry extends Row>(column: Column<Entry>): column is Quantity {
  return 'rawAt' in column;
}

/** It shares no code with the head-end's scaling, so that comparing the two proves something. */
export function readingOf({ obis, unit, scaler, rawAt }: Quantity, time: number): LedgerReading {
  const value = String(Number(`${rawAt(time)}e${scaler}`));
  return { obis, time: isoTime(time), value, unit };
}

export function isoTime(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}
