import { data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { quantity, type Quantity } from '../../objects/quantity.js';
import type { Flow, Phase } from '../../supply/supply.js';

/** In the order of value group C, from 1. */
export const FLOWS: readonly Flow[] = [
  'active-import',
  'active-export',
  'reactive-import',
  'reactive-export',
];
const PHASES: readonly Phase[] = [1, 2, 3];
const GROUP_C = { current: 11, voltage: 12, perPhase: 20 };

/** 1.8.0 to 4.8.0. */
export function energies({ supply }: VirtualMeter): Quantity[] {
  return FLOWS.map((flow, index) =>
    quantity({
      obis: `1-0:${index + 1}.8.0.255`,
      unit: flow.startsWith('active') ? 'Wh' : 'varh',
      rawAt: (time) => supply.energy(flow, time),
    }),
  );
}

/** 1.7.0 and 2.7.0, then each phase's voltage and current. */
export function instantaneousValues({ supply }: VirtualMeter): Quantity[] {
  const powers = FLOWS.slice(0, 2).map((flow, index) =>
    quantity({
      obis: `1-0:${index + 1}.7.0.255`,
      unit: 'W',
      rawAt: (time) => supply.power(flow, time),
    }),
  );
  const perPhase = (name: 'voltage' | 'current', unit: string, scaler: number): Quantity[] =>
    PHASES.map((phase) =>
      quantity({
        obis: `1-0:${GROUP_C[name] + phase * GROUP_C.perPhase}.7.0.255`,
        unit,
        scaler,
        encode: data.longUnsigned,
        rawAt: (time) => supply[name](phase, time),
      }),
    );
  return [...powers, ...perPhase('voltage', 'V', -1), ...perPhase('current', 'A', -2)];
}
