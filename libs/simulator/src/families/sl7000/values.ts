import {
  classes,
  cosemObject,
  dateTimeAt,
  NOT_SPECIFIED,
  scalerUnitToData,
  type CaptureObject,
} from '@meterhead/cosem';
import { data, obisToBytes, type Data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { fixed, implement, type Extras, type SimulatedObject } from '../../objects/object.js';
import type { Quantity } from '../../objects/quantity.js';

const HUNDREDTHS = 8;

/** 1 January 1992, the date of every unused slot. */
export const NEVER = data.octetString(
  Uint8Array.of(0x07, 0xc8, 1, 1, 0xff, 0, 0, 0, 0xff, 0x80, 0, 0xff),
);

export function stampBytes(meter: VirtualMeter, time: number, status = true): Uint8Array {
  const bytes = dateTimeAt(time, meter.rules, { deviation: false, status });
  bytes[HUNDREDTHS] = NOT_SPECIFIED;
  return bytes;
}

/** Stored times do not give the season, as a real bill shows. */
export const storedTime = (meter: VirtualMeter, time: number): Data =>
  data.octetString(stampBytes(meter, time, false));

export const code = (obis: Obis): Data => data.octetString(obisToBytes(obis));

export const scaling = (scaler: number, unit: string): Data => scalerUnitToData({ scaler, unit });

/** All attributes of a register, as a nested buffer holds them. */
export function inline(quantity: Quantity, time: number, ...more: Data[]): Data {
  const value = quantity.cell({ time });
  return data.structure(code(quantity.obis), value, scalerUnitToData(quantity), ...more);
}

export const oneRow = (cells: readonly Data[]): Data => data.array([data.structure(...cells)]);

/** Unused slots after the used ones, up to a fixed number. */
export function padded(used: readonly Data[], length: number, unused: Data): Data {
  return data.array(Array.from({ length }, (_, index) => used[index] ?? unused));
}

/** A profile that is read whole. */
export function wholeBuffer(
  obis: Obis,
  get: () => Data,
  extras: Extras = {},
  captured?: CaptureObject[],
): SimulatedObject {
  return implement(cosemObject(classes.profileGeneric, obis), {
    ...extras,
    attributes: { buffer: { get }, ...(captured && { captureObjects: fixed(captured) }) },
  });
}
