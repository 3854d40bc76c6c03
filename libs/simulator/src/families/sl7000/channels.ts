import { HOUR_MS } from '@meterhead/cosem';
import type { Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import type { Flow, Period, Phase } from '../../supply/supply.js';

export interface Channel {
  readonly obis: Obis;
  /** From the list in section 11.1.1. */
  readonly quantityId: number;
  readonly scaler: number;
  readonly unit: string;
  readonly cumulative: boolean;
  readonly rawIn: (period: Period) => number;
}

const PHASES: readonly Phase[] = [1, 2, 3];
const VOLTAGE_BEFORE_PHASE_1 = 55;

/** Imported power, in hundreds of watts. */
export function demandIn({ supply }: VirtualMeter, { from, to }: Period): number {
  const energy = supply.energy('active-import', to) - supply.energy('active-import', from);
  return Math.round((energy * HOUR_MS) / (to - from) / 100);
}

/** Energies and demand in the first load profile, and voltages in the second. */
export function channelsOf(meter: VirtualMeter, number: 1 | 2): Channel[] {
  const { supply } = meter;
  if (number === 2) {
    return PHASES.map((phase) => ({
      obis: `1-1:${12 + 20 * phase}.28.0.255`,
      quantityId: VOLTAGE_BEFORE_PHASE_1 + phase,
      scaler: -1,
      unit: 'V',
      cumulative: false,
      rawIn: ({ from }) => supply.voltage(phase, from),
    }));
  }

  const energy = (c: number, quantityId: number, flow: Flow, unit: string): Channel => {
    const tens = (time: number): number => Math.floor(supply.energy(flow, time) / 10);
    const rawIn = ({ from, to }: Period): number => tens(to) - tens(from);
    return { obis: `1-1:${c}.29.0.255`, quantityId, scaler: 1, unit, cumulative: true, rawIn };
  };
  return [
    energy(1, 3, 'active-import', 'Wh'),
    energy(2, 7, 'active-export', 'Wh'),
    energy(3, 11, 'reactive-import', 'varh'),
    {
      obis: '1-1:1.27.0.255',
      quantityId: 3,
      scaler: 2,
      unit: 'W',
      cumulative: false,
      rawIn: (period) => demandIn(meter, period),
    },
  ];
}
