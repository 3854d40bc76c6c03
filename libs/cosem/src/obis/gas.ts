import {
  tariffRate,
  type Groups,
  type Measurement,
  type Names,
  type Processings,
  type QuantityKind,
} from './meaning.js';

type Processing = readonly [string, QuantityKind];

const METERING = 'at metering conditions';
const BASE = 'at base conditions';
const STANDARD = 'at standard conditions';

/** The gas tables list each processing once for every condition, under consecutive codes. */
function run(first: number, conditions: string[], processings: Processing[]): Processings {
  const rows = processings.flatMap(([name, kind]) =>
    conditions.map((condition): Processing => [`${name}, ${condition}`, kind]),
  );
  return Object.fromEntries(rows.map((row, index) => [first + index, row]));
}

const differences = (period: string): Processing[] => [
  [`in the current ${period}`, 'interval'],
  [`in the last ${period}`, 'interval'],
];

function billingPeriod(number: number, ...morePeaks: string[]): Processing[] {
  const period = `billing period ${number}`;
  const peaks = [...[1, 2, 3].map((each) => `measurement period ${each}`), ...morePeaks];
  return [
    [`index at the end of ${period}`, 'cumulative'],
    ...differences(period),
    ...peaks.map((peak): Processing => [`highest ${peak} in ${period}`, 'maximum']),
  ];
}

/** Blue Book, Table 80. */
const INDEXES: Processings = {
  ...run(0, [METERING, 'corrected', BASE, 'redundant'], [['index', 'cumulative']]),
  ...run(
    6,
    [METERING, 'corrected', BASE],
    [
      ...[1, 2, 3].flatMap((number) => differences(`measurement period ${number}`)),
      ...billingPeriod(1),
      ...billingPeriod(2, 'billing period 1'),
      ...billingPeriod(3),
      ...billingPeriod(4),
    ],
  ),
};

function averagingPeriod(number: number, peaksIn: string[] = []): Processing[] {
  return [
    [`current average ${number}`, 'average'],
    [`last average ${number}`, 'average'],
    ...peaksIn.map((period): Processing => [`highest average ${number} in ${period}`, 'maximum']),
  ];
}
const PEAK_PERIODS = ['measurement period 2', 'measurement period 3', 'billing period 1'];

/** Table 81. */
const FLOW_RATES: Processings = {
  ...run(0, [METERING, 'corrected', BASE], [['instantaneous', 'instantaneous']]),
  13: [`instantaneous, ${STANDARD}`, 'instantaneous'],
  ...run(
    15,
    [METERING, 'corrected', BASE, STANDARD],
    [
      ...averagingPeriod(1, PEAK_PERIODS),
      ...averagingPeriod(2, PEAK_PERIODS),
      ...averagingPeriod(3),
      ...averagingPeriod(4),
    ],
  ),
};

/** Table 83, and the start of Table 82. */
const FACTORS: Processings = {
  0: [METERING, 'instantaneous'],
  2: [BASE, 'instantaneous'],
  3: ['backup value', 'other'],
  10: ['actual value', 'instantaneous'],
  11: ['preset value', 'other'],
  12: ['method', 'other'],
};

const processInterval = (number: number): Processing[] =>
  ['current', 'last'].flatMap((which) =>
    (['average', 'minimum', 'maximum'] as const).map((kind): Processing => [
      `${kind} of the ${which} process interval ${number}`,
      kind,
    ]),
  );

/** Table 82. */
const PROCESS_VALUES: Processings = {
  ...FACTORS,
  13: [STANDARD, 'instantaneous'],
  ...run(
    15,
    [METERING, BASE, STANDARD],
    [
      ...[1, 2, 3, 4].flatMap(processInterval),
      ['average since the last event', 'average'],
      ['average between the last two events', 'average'],
    ],
  ),
};

const numbered = (first: number, names: string): Processings =>
  Object.fromEntries(names.split(', ').map((name, index) => [first + index, [name, 'other']]));

/** Table 84. */
const ANALYSES: Processings = {
  ...numbered(8, 'reference pressure, reference temperature, superior Wobbe index'),
  ...numbered(11, 'inferior Wobbe index, methane number, total sulphur, hydrogen sulphide'),
  ...numbered(15, 'mercaptans, water dew point, normalised water dew point'),
  ...numbered(18, 'hydrocarbon dew point, inferior calorific value, water'),
  ...numbered(60, 'nitrogen, hydrogen, oxygen, helium, argon, carbon monoxide, carbon dioxide'),
  ...numbered(67, 'methane, ethene, ethane, propene, propane, i-butane, n-butane, neo-pentane'),
  ...numbered(75, 'i-pentane, n-pentane, hexane, hexane share of higher hydrocarbons, hexane+'),
  ...numbered(80, 'heptane, octane, nonane, decane, tetrahydrothiophene'),
};

const FLOWS = ['Forward', 'Reverse'].flatMap((direction) =>
  ['undisturbed', 'disturbed', 'absolute'].map((state) => `${direction} ${state}`),
);
const flows = (first: number, name: string): Names =>
  Object.fromEntries(FLOWS.map((flow, index) => [first + index, `${flow} ${name}`]));

/** Table 79, by the table of group D that goes with each quantity. */
const FAMILIES: readonly (readonly [Processings, Names])[] = [
  [
    INDEXES,
    {
      ...flows(1, 'meter volume'),
      7: 'Forward absolute encoder volume',
      8: 'Reverse absolute encoder volume',
      ...flows(11, 'converter volume'),
      ...flows(21, 'logger volume'),
      ...flows(31, 'energy'),
      ...flows(61, 'mass'),
    },
  ],
  [FLOW_RATES, { 43: 'Flow rate' }],
  [
    PROCESS_VALUES,
    {
      41: 'Absolute temperature',
      42: 'Absolute pressure',
      44: 'Velocity of sound',
      45: 'Density',
      46: 'Relative density',
      47: 'Gauge pressure',
      48: 'Differential pressure',
      49: 'Density of air',
    },
  ],
  [
    FACTORS,
    {
      51: 'Correction factor',
      52: 'Conversion factor',
      53: 'Compressibility factor',
      54: 'Superior calorific value',
      55: 'Gas law deviation coefficient',
    },
  ],
  [ANALYSES, { 70: 'Analysis' }],
];

export function gas({ c, d, e }: Groups): Measurement | undefined {
  const [processings, quantities] = FAMILIES.find(([, names]) => c in names) ?? [];
  const quantity = quantities?.[c];
  const [processing, kind] = processings?.[d] ?? [];
  if (!quantity || !processing || !kind) return undefined;
  const variant = e === 0 ? undefined : `variant ${e}`;
  return {
    quantity,
    processing,
    kind,
    classification: processings === INDEXES ? tariffRate(e) : variant,
  };
}
