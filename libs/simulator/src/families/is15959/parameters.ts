import { captureObject, classes, cosemObject } from '@meterhead/cosem';
import { data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { fixed, implement, type SimulatedObject } from '../../objects/object.js';
import { quantity, type Column, type Quantity } from '../../objects/quantity.js';
import { dataObject, extendedRegister, register } from '../../objects/registers.js';
import type { History } from './history.js';
import { tamperingsUntil } from './logs.js';
import { Measurements } from './measurements.js';
import * as table from './tables.js';
import type { Model } from './variant.js';

const { data: dataClass, register: registerClass, extendedRegister: extendedClass } = classes;

/** Turns the lists of the standard's tables into this meter's columns and objects. */
export class Parameters {
  private readonly measurements: Measurements;

  constructor(
    private readonly meter: VirtualMeter,
    private readonly model: Model,
    private readonly history: History,
  ) {
    this.measurements = new Measurements(meter, model, history);
  }

  /** A profile's columns. A subset comes in reverse, with the column that dates it last. */
  columns(list: keyof table.ParameterLists, stamp?: Column): Column[] {
    const columns = this.codes(list).flatMap((code) => this.columnsOf(code));
    const all = stamp ? [stamp, ...columns] : columns;
    return this.model.columns === 'subset' ? all.toReversed() : all;
  }

  /** 5.2.2: only the instantaneous parameters can be read one by one. */
  objects(): SimulatedObject[] {
    return this.codes('instantaneous').map((code) => this.objectOf(code));
  }

  private codes(list: keyof table.ParameterLists): string[] {
    const { category, wires, columns } = this.model;
    return table.PARAMETERS[category][list]
      .filter((code) => wires === '4' || !table.FOUR_WIRE_ONLY.includes(code))
      .filter((code) => columns === 'all' || !table.NOT_IN_SUBSET.includes(code));
  }

  private columnsOf(code: string): Column[] {
    if (code === table.BILLING_DATE) {
      return [this.timeColumn(registerClass.classId, code, 2, (time) => this.lastBill(time))];
    }
    const value = this.quantityOf(code);
    const { classId, obis } = value.capture;
    if (classId !== extendedClass.classId) return [value];
    const { index } = extendedClass.attributes.captureTime;
    return [value, this.timeColumn(classId, obis, index, (time) => this.peakTime(code, time))];
  }

  private objectOf(code: string): SimulatedObject {
    const { meter } = this;
    if (code === table.BILLING_DATE) {
      return implement(cosemObject(registerClass, code), {
        attributes: {
          value: { get: () => data.octetString(meter.stamp(this.lastBill(meter.now()))) },
          scalerUnit: fixed({ scaler: 0, unit: '' }),
        },
      });
    }
    const value = this.quantityOf(code);
    switch (value.capture.classId) {
      case dataClass.classId: {
        const object = dataObject(code, { get: () => value.cell({ time: meter.now() }) });
        return { ...object, quantity: value };
      }
      case extendedClass.classId:
        return extendedRegister(meter, value, (time) => this.peakTime(code, time));
      default:
        return register(meter, value);
    }
  }

  private quantityOf(code: string): Quantity {
    const { meter, history, model } = this;
    const minutes: Record<string, (time: number) => number> = {
      [table.POWER_OFF_MINUTES]: (time) => history.minutesWithoutPower(meter.installedAt, time),
      [table.POWER_ON_MINUTES]: (time) => history.minutesWithPower(meter.installedAt, time),
      [table.BILLED_MINUTES]: (time) => history.minutesWithPower(history.billStart(time), time),
    };
    const counts: Record<string, (time: number) => number> = {
      [table.POWER_FAILURES]: (time) =>
        meter.supply.outages.filter((one) => one.from <= time).length,
      [table.TAMPER_COUNT]: (time) => tamperingsUntil(meter, model, time),
      [table.BILLING_COUNT]: () => history.bills.length,
      [table.PROGRAMMING_COUNT]: () => meter.loggedEvents('transaction').length,
    };
    const [duration, count] = [minutes[code], counts[code]];
    if (duration) return quantity({ obis: code, unit: 'min', rawAt: duration });
    if (count) return quantity({ obis: code, unit: '', rawAt: count, classId: dataClass.classId });
    return this.measurements.quantity(code);
  }

  private lastBill(time: number): number {
    return this.history.billStart(time + 1);
  }

  private peakTime(code: string, time: number): number {
    const [c = 0, , zone = 0] = code.split('.').map(Number);
    return this.measurements.maximum(c, zone, time).time;
  }

  private timeColumn(
    classId: number,
    obis: string,
    attribute: number,
    timeAt: (time: number) => number,
  ): Column {
    return {
      capture: captureObject(classId, obis, attribute),
      cell: ({ time }) => data.octetString(this.meter.stamp(timeAt(time))),
    };
  }
}
