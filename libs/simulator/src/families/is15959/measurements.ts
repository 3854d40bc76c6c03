import { HOUR_MS, MINUTE_MS } from '@meterhead/cosem';
import { data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { quantity, type Quantity, type QuantitySpec } from '../../objects/quantity.js';
import { pick } from '../../supply/random.js';
import type { Phase } from '../../supply/supply.js';
import type { Model } from './variant.js';

type Measure = Omit<QuantitySpec, 'obis'>;
type AtTime = (time: number) => number;

const GROUP_D = { average: 27, block: 29, cumulative: 8, maximum: 6, india: 91 };
const DEMAND_MS = 30 * MINUTE_MS;
const EXTENDED_REGISTER = 4;

export interface Periods {
  readonly captureMs: () => number;
  /** The start of the billing period that runs at this time, or ends at it. */
  readonly billStart: AtTime;
}

export interface Maximum {
  readonly value: number;
  readonly time: number;
}

/** The electricity objects of the tables, each as a function of time. */
export class Measurements {
  private readonly zones: number;

  constructor(
    private readonly meter: VirtualMeter,
    private readonly model: Model,
    private readonly periods: Periods,
  ) {
    this.zones = model.category === 'C3' ? 4 : 8;
  }

  quantity(code: string): Quantity {
    const [c = 0, d = 0, e = 0] = code.split('.').map(Number);
    return quantity({ obis: `1-0:${code}.255`, ...this.measure(c, d, e) });
  }

  /** The highest half-hour of the billing period. Each zone takes an equal part of the day. */
  maximum(c: number, zone: number, time: number): Maximum {
    const { meter } = this;
    const start = this.periods.billStart(time);
    let highest = { value: 0, time: start };
    const first = meter.startOfPeriod(start + DEMAND_MS - 1, DEMAND_MS);
    for (let from = first; from + DEMAND_MS <= time; from += DEMAND_MS) {
      const hour = (from - meter.startOfPeriod(from, 24 * HOUR_MS)) / HOUR_MS;
      if (zone !== 0 && zone !== Math.floor((hour * this.zones) / 24) + 1) continue;
      const used = this.energy(c, from + DEMAND_MS) - this.energy(c, from);
      const value = (used * HOUR_MS) / DEMAND_MS;
      if (value > highest.value) highest = { value, time: from + DEMAND_MS };
    }
    return highest;
  }

  private measure(c: number, d: number, e: number): Measure {
    switch (d) {
      case GROUP_D.cumulative:
        return this.register(unitOf(c), (time) => this.inZone(this.energy(c, time), e));
      case GROUP_D.block:
        return this.block(c);
      case GROUP_D.maximum:
        return {
          unit: unitOf(c).slice(0, -1),
          classId: EXTENDED_REGISTER,
          rawAt: (time) => this.maximum(c, e, time).value,
        };
      case GROUP_D.india:
        if (e === 14) return this.instantaneous(11);
        return this.register('varh', (time) => this.energy(5, time) / (10 * e));
      case GROUP_D.average: {
        const sample = this.instantaneous(c);
        return { ...sample, rawAt: (time) => sample.rawAt(time - this.periods.captureMs() / 2) };
      }
      default:
        return this.instantaneous(c);
    }
  }

  private register(unit: string, energyAt: AtTime): Measure {
    const scaler = this.model.category === 'C3' ? 0 : 2;
    return { unit, scaler, rawAt: (time) => Math.floor(energyAt(time) / 10 ** scaler) };
  }

  private block(c: number): Measure {
    const scaler = this.model.resolution === 'coarse' ? 1 : 0;
    const total: AtTime = (time) => Math.floor(this.energy(c, time) / 10 ** scaler);
    const rawAt: AtTime = (time) => total(time) - total(time - this.periods.captureMs());
    return { unit: unitOf(c), scaler, rawAt, encode: data.doubleLong };
  }

  /** Equal shares that add up to the total. */
  private inZone(total: number, zone: number): number {
    return zone === 0 ? total : Math.floor((total + zone - 1) / this.zones);
  }

  /** Whole Wh, varh or VAh, by value group C. Those that the supply lacks are derived. */
  private energy(c: number, time: number): number {
    const { supply } = this.meter;
    const exported = (share: number): number =>
      Math.floor(supply.energy('active-export', time) * share);
    const byGroup: Record<number, () => number> = {
      1: () => supply.energy('active-import', time),
      2: () => exported(1),
      5: () => supply.energy('reactive-import', time),
      6: () => exported(0.1),
      7: () => exported(0.05),
      8: () => supply.energy('reactive-export', time),
      9: () => this.energy(1, time) + Math.floor(this.energy(5, time) / 7),
      10: () => exported(1.01),
      16: () => this.energy(1, time) - exported(1),
    };
    return byGroup[c]?.() ?? 0;
  }

  private instantaneous(c: number): Measure {
    const { supply, seed } = this.meter;
    const watts: AtTime = (time) => supply.power('active-import', time);
    const vars: AtTime = (time) => supply.power('reactive-import', time);
    const voltAmperes: AtTime = (time) => Math.round(Math.hypot(watts(time), vars(time)));
    if (c === 1) return { unit: 'W', rawAt: watts, encode: data.doubleLong };
    if (c === 3) return { unit: 'var', rawAt: vars, encode: data.doubleLong };
    if (c === 9) return { unit: 'VA', rawAt: voltAmperes };

    // Value group C repeats every 20 codes, once for each phase.
    const phase = Math.min(3, Math.max(1, Math.floor(c / 20))) as Phase;
    const lineToLine = this.model.wires === '3' ? Math.sqrt(3) : 1;
    const phasesInOne = this.model.category === 'C3' ? 3 : 1;
    const amperes: AtTime = (time) => supply.current(phase, time) * phasesInOne;
    const volts: AtTime = (time) => Math.round(supply.voltage(phase, time) * lineToLine);
    const hertz: AtTime = (time) => pick(seed, Math.floor(time / MINUTE_MS), 4985, 5015);
    const factor: AtTime = (time) =>
      watts(time) === 0 ? 1000 : Math.round((1000 * watts(time)) / voltAmperes(time));

    if (c % 20 === 11) return { unit: 'A', scaler: -2, rawAt: amperes };
    if (c % 20 === 12) return { unit: 'V', scaler: -1, rawAt: volts, encode: data.longUnsigned };
    if (c % 20 === 13) return { unit: '', scaler: -3, rawAt: factor, encode: data.long };
    return { unit: 'Hz', scaler: -2, rawAt: hertz, encode: data.longUnsigned };
  }
}

function unitOf(c: number): string {
  if (c === 9 || c === 10) return 'VAh';
  return c >= 5 && c <= 8 ? 'varh' : 'Wh';
}
