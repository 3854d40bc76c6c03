import { classes } from '@meterhead/cosem';
import type { Data, Obis } from '@meterhead/dlms';
import type { KnownColumn } from '../profile/profile.js';
import type { PushItem } from './rules.js';

/** One value of a push, and the attribute that it is the value of. */
export interface Entry extends KnownColumn {
  readonly value: Data;
  /** For a profile buffer, where a layout gives them. */
  readonly columns?: readonly KnownColumn[];
  readonly periodSeconds?: number;
}

export interface Entries {
  readonly entries: Entry[];
  /** The values that nothing names. */
  readonly unnamed: Data[];
}

export const LOGICAL_NAME = 1;
export const VALUE = 2;

const CLASSES_BY_CODE = [
  { pattern: /^0-\d+:1\.0\./, classId: classes.clock.classId },
  { pattern: /^0-\d+:25\.9\./, classId: classes.pushSetup.classId },
  { pattern: /:9[89]\./, classId: classes.profileGeneric.classId },
  { pattern: /^0-\d+:24\.2\./, classId: classes.extendedRegister.classId },
  { pattern: /^0-|:(0|96|97)\./, classId: classes.data.classId },
];

/** Most lists give no class, but the code tells a measurement from a name or a clock. */
export function likelyClass(obis: Obis): number {
  return (
    CLASSES_BY_CODE.find(({ pattern }) => pattern.test(obis))?.classId ?? classes.register.classId
  );
}

export function columnOf({ obis, classId, attribute, scaler, unit }: PushItem): KnownColumn {
  const scalerUnit = scaler === undefined ? undefined : { scaler, unit: unit ?? '' };
  const likely = scalerUnit ? classes.register.classId : likelyClass(obis);
  const usual = likely === classes.pushSetup.classId ? LOGICAL_NAME : VALUE;
  return {
    obis,
    classId: classId ?? likely,
    attribute: attribute ?? usual,
    dataIndex: 0,
    scalerUnit,
  };
}

export const isNumber = ({ value }: Data): boolean =>
  typeof value === 'number' || typeof value === 'bigint';

export const isBuffer = ({ classId, attribute }: KnownColumn): boolean =>
  classId === classes.profileGeneric.classId && attribute === VALUE;

/** Flags a row whose bytes give no time. */
export const TIME_OF_ARRIVAL = 'time-of-arrival';
