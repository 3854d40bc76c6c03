import { SECOND_MS, classes, cosemObject } from '@meterhead/cosem';
import { data, type Data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { fixed, implement, type Attribute, type SimulatedObject } from './object.js';
import type { Quantity } from './quantity.js';

/** Class 1. Pass `stored(...)` for one that clients may write. */
export function dataObject(obis: Obis, value: Data | Attribute): SimulatedObject {
  return implement(cosemObject(classes.data, obis), {
    attributes: { value: 'type' in value ? fixed(value) : value },
  });
}

/** Class 1, with text in an octet-string. */
export function textObject(obis: Obis, text: string): SimulatedObject {
  return dataObject(obis, { get: () => data.octetString(new TextEncoder().encode(text)) });
}

export function register(meter: VirtualMeter, quantity: Quantity): SimulatedObject {
  return implement(cosemObject(classes.register, quantity.obis), {
    quantity,
    attributes: {
      value: { get: () => quantity.cell({ time: meter.now() }) },
      scalerUnit: fixed(quantity),
    },
  });
}

/** `capturedAt` says when the value of a given moment arose, such as the time of a maximum. */
export function extendedRegister(
  meter: VirtualMeter,
  quantity: Quantity,
  capturedAt: (time: number) => number,
): SimulatedObject {
  return implement(cosemObject(classes.extendedRegister, quantity.obis), {
    quantity,
    attributes: {
      value: { get: () => quantity.cell({ time: meter.now() }) },
      scalerUnit: fixed(quantity),
      status: fixed(data.unsigned(0)),
      captureTime: { get: () => meter.stamp(capturedAt(meter.now())) },
    },
  });
}

export interface DemandSpec {
  /** The average so far in the running period. It gives the object its name. */
  readonly current: Quantity;
  /** The average of the period that ends at the given time. */
  readonly last: Quantity;
  readonly periodSeconds: number;
}

export function demandRegister(meter: VirtualMeter, spec: DemandSpec): SimulatedObject {
  const { current, last, periodSeconds } = spec;
  const periodStart = (): number => meter.startOfPeriod(meter.now(), periodSeconds * SECOND_MS);
  const startStamp = { get: () => meter.stamp(periodStart()) };
  return implement(cosemObject(classes.demandRegister, current.obis), {
    quantity: current,
    attributes: {
      currentAverageValue: { get: () => current.cell({ time: meter.now() }) },
      lastAverageValue: { get: () => last.cell({ time: periodStart() }) },
      scalerUnit: fixed(current),
      status: fixed(data.unsigned(0)),
      captureTime: startStamp,
      startTimeCurrent: startStamp,
      period: fixed(periodSeconds),
      numberOfPeriods: fixed(1),
    },
  });
}
