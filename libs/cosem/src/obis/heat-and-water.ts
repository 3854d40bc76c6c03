import {
  tariffRate,
  type Groups,
  type Measurement,
  type Names,
  type Processings,
} from './meaning.js';

interface MediumTables {
  readonly quantities: Names;
  /** Quantities up to this value of group C are totals that only grow. */
  readonly lastTotal: number;
  readonly processings: Processings;
}

/** Blue Book, Tables 63 and 94. Here `instantaneous` stands for the plain value at some moment. */
const BASIC_PROCESSINGS: Processings = {
  0: ['current value', 'instantaneous'],
  1: ['periodical value', 'instantaneous'],
  2: ['at the set date', 'instantaneous'],
  3: ['at the billing date', 'instantaneous'],
  4: ['minimum', 'minimum'],
  5: ['maximum', 'maximum'],
  6: ['test value', 'other'],
};

function medium({ quantities, lastTotal, processings }: MediumTables) {
  return ({ c, d, e }: Groups): Measurement | undefined => {
    const quantity = quantities[c];
    const [processing, kind] = processings[d] ?? [];
    if (!quantity || !processing || !kind) return undefined;
    const total = kind === 'instantaneous' && c <= lastTotal;
    return {
      quantity,
      processing,
      kind: total ? 'cumulative' : kind,
      classification: tariffRate(e),
    };
  };
}

/** Table 62. */
export const heatCostAllocator = medium({
  quantities: {
    1: 'Unrated integral',
    2: 'Rated integral',
    3: 'Radiator surface temperature',
    4: 'Heating medium temperature',
    5: 'Flow temperature',
    6: 'Return temperature',
    7: 'Room temperature',
  },
  lastTotal: 2,
  processings: BASIC_PROCESSINGS,
});

/** Tables 70 and 71. */
export const thermalEnergy = medium({
  quantities: {
    1: 'Energy',
    2: 'Volume',
    3: 'Mass',
    4: 'Inlet volume',
    5: 'Inlet mass',
    6: 'Outlet volume',
    7: 'Outlet mass',
    8: 'Power',
    9: 'Flow rate',
    10: 'Inlet temperature',
    11: 'Outlet temperature',
    12: 'Temperature difference',
    13: 'Pressure',
  },
  lastTotal: 7,
  processings: {
    ...BASIC_PROCESSINGS,
    7: ['instantaneous', 'instantaneous'],
    8: ['cumulative', 'cumulative'],
    9: ['in the billing period', 'other'],
    10: ['current average', 'average'],
    11: ['last average', 'average'],
    12: ['periodical value 2', 'instantaneous'],
    13: ['periodical value 3', 'instantaneous'],
    14: ['minimum 2', 'minimum'],
    15: ['maximum 2', 'maximum'],
    20: ['under-limit count', 'other'],
    21: ['under-limit duration', 'other'],
    22: ['over-limit count', 'other'],
    23: ['over-limit duration', 'other'],
    24: ['missing data count', 'other'],
    25: ['missing data duration', 'other'],
  },
});

/** Table 93. */
export const water = medium({
  quantities: { 1: 'Volume', 2: 'Flow rate', 3: 'Temperature' },
  lastTotal: 1,
  processings: BASIC_PROCESSINGS,
});
