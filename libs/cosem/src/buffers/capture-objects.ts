import {
  asBytes,
  asItems,
  asNumber,
  data,
  obisFromBytes,
  obisToBytes,
  type Data,
  type Obis,
} from '@meterhead/dlms';

/** One column of a profile, or one item of a push. */
export interface CaptureObject {
  readonly classId: number;
  readonly obis: Obis;
  readonly attribute: number;
  /** 0 for the whole attribute, else one element of it, counted from 1. */
  readonly dataIndex: number;
}

const CLOCK_CLASS = 8;
const UNIX_CLOCK = /^0-\d+:1\.1\.\d+\.255$/;
/** A clock modelled as data, or the time stamp of a billing period. */
const OTHER_TIME_STAMP = /^(0-\d+:1\.0\.\d+|[01]-\d+:0\.1\.[25])\.\d+$/;

export const CLOCK_COLUMN = captureObject(CLOCK_CLASS, '0-0:1.0.0.255');

export function captureObject(classId: number, obis: Obis, attribute = 2): CaptureObject {
  return { classId, obis, attribute, dataIndex: 0 };
}

export function asCaptureObject(value: Data | undefined): CaptureObject {
  const [classId, name, attribute, dataIndex] = asItems(value);
  return {
    classId: asNumber(classId),
    obis: obisFromBytes(asBytes(name)),
    attribute: asNumber(attribute),
    dataIndex: asNumber(dataIndex),
  };
}

export function asCaptureObjects(value: Data | undefined): CaptureObject[] {
  return asItems(value).map(asCaptureObject);
}

export function captureObjectToData(column: CaptureObject): Data {
  return data.structure(
    data.longUnsigned(column.classId),
    data.octetString(obisToBytes(column.obis)),
    data.integer(column.attribute),
    data.longUnsigned(column.dataIndex),
  );
}

export function sameCaptureObject(a: CaptureObject, b: CaptureObject): boolean {
  return (
    a.obis === b.obis &&
    a.classId === b.classId &&
    a.attribute === b.attribute &&
    a.dataIndex === b.dataIndex
  );
}

export function isTimeStamp({ classId, obis, attribute }: CaptureObject): boolean {
  if (attribute !== 2) return false;
  return classId === CLOCK_CLASS || UNIX_CLOCK.test(obis) || OTHER_TIME_STAMP.test(obis);
}

/** The position of the column that dates the rows, or -1. It need not be the first. */
export function clockColumnIndex(columns: readonly CaptureObject[]): number {
  const stamps = columns.filter(isTimeStamp);
  const clock =
    stamps.find(({ classId }) => classId === CLOCK_CLASS) ??
    stamps.find(({ obis }) => UNIX_CLOCK.test(obis)) ??
    stamps[0];
  return clock ? columns.indexOf(clock) : -1;
}
