import { data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { quantity, type Quantity, type QuantitySpec } from '../../objects/quantity.js';
import type { Flow, Phase } from '../../supply/supply.js';

const PHASES: readonly Phase[] = [1, 2, 3];
const KILO = 3;
export const CT_RATIO = 200;

/** By value group C. The load is taken to lie in quadrants 1 and 4. */
const FLOWS: readonly (readonly [c: number, flow: Flow | null, unit: string])[] = [
  [1, 'active-import', 'W'],
  [2, 'active-export', 'W'],
  [3, 'reactive-import', 'var'],
  [4, 'reactive-export', 'var'],
  [5, 'reactive-import', 'var'],
  [6, null, 'var'],
  [7, null, 'var'],
  [8, 'reactive-export', 'var'],
  [9, 'active-import', 'VA'],
  [10, 'active-export', 'VA'],
];

/** 1.8.0 to 10.8.0, in kWh and the like. */
export function totals({ supply }: VirtualMeter): Quantity[] {
  return FLOWS.map(([c, flow, unit]) =>
    quantity({
      obis: `1-1:${c}.8.0.255`,
      unit: `${unit}h`,
      scaler: KILO,
      rawAt: (time) => (flow ? Math.floor(supply.energy(flow, time) / 10 ** KILO) : 0),
    }),
  );
}

export function steady(obis: Obis, raw: number, scaler: number, unit: string): Quantity {
  return quantity({ obis, scaler, unit, encode: data.long, rawAt: () => raw });
}

export function instantaneousValues({ supply }: VirtualMeter): Quantity[] {
  const powers = FLOWS.map(([c, flow, unit]) =>
    quantity({
      obis: `1-1:${c}.7.0.255`,
      unit,
      rawAt: (time) => (flow ? supply.power(flow, time) : 0),
    }),
  );
  const perPhase = PHASES.flatMap((phase) => {
    const at = (c: number, channel = 1, e = 0): Obis => `1-${channel}:${c + 20 * phase}.7.${e}.255`;
    const volts = { unit: 'V', scaler: -1, rawAt: (time: number) => supply.voltage(phase, time) };
    const amperes = (ratio: number): Omit<QuantitySpec, 'obis'> => ({
      unit: 'A',
      scaler: -3,
      rawAt: (time: number) => Math.round((supply.current(phase, time) * 10) / ratio),
    });
    return [
      quantity({ obis: at(12), ...volts, encode: data.longUnsigned }),
      quantity({ obis: at(12, 2), ...volts }),
      quantity({ obis: at(11), ...amperes(CT_RATIO), encode: data.longUnsigned }),
      quantity({ obis: at(11, 2), ...amperes(1) }),
      steady(at(13), 9578, -4, ''),
      steady(at(12, 1, 124), 21, -1, '%'),
      steady(at(11, 1, 124), 64, -1, '%'),
      steady(`1-1:81.7.${29 + 11 * phase}.255`, 167, -1, '°'),
    ];
  });
  return [
    ...powers,
    ...perPhase,
    steady('1-1:13.7.0.255', 9578, -4, ''),
    steady('1-1:14.7.0.255', 5000, -2, 'Hz'),
    steady('0-0:96.9.0.255', 31, 0, '°C'),
    steady('0-0:96.6.3.255', 140, 0, ''),
  ];
}
