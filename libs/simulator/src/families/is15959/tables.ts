import type { Category } from './variant.js';

/** Value groups C, D and E of electricity objects, or the whole code of an abstract one. */
export interface ParameterLists {
  readonly instantaneous: readonly string[];
  readonly block: readonly string[];
  readonly daily: readonly string[];
  readonly billing: readonly string[];
  readonly event: readonly string[];
}

export const POWER_FAILURES = '0-0:96.7.0.255';
export const POWER_OFF_MINUTES = '0-0:94.91.8.255';
export const POWER_ON_MINUTES = '0-0:94.91.14.255';
export const BILLED_MINUTES = '0-0:94.91.13.255';
export const TAMPER_COUNT = '0-0:94.91.0.255';
export const BILLING_COUNT = '0-0:0.1.0.255';
export const PROGRAMMING_COUNT = '0-0:96.2.0.255';
export const BILLING_DATE = '0-0:0.1.2.255';

/** With the Y phase as its reference, a three-wire meter has none of these. */
export const FOUR_WIRE_ONLY = ['51.7.0', '53.7.0', '72.7.0', '51.27.0', '72.27.0'];

const list = (text: string): string[] => text.split(' ');
const withZones = (register: string, zones: number): string[] =>
  Array.from({ length: zones + 1 }, (_, zone) => `${register}.${zone}`);

const phases = list('31.7.0 51.7.0 71.7.0 32.7.0 52.7.0 72.7.0 33.7.0 53.7.0 73.7.0');
const threePhase = [...phases, ...list('13.7.0 14.7.0 9.7.0 1.7.0 3.7.0')];
const counts = [TAMPER_COUNT, BILLING_COUNT, PROGRAMMING_COUNT];
const history = [POWER_FAILURES, POWER_OFF_MINUTES, ...counts, BILLING_DATE];
const imports = list('1.8.0 5.8.0 8.8.0 9.8.0');
const demands = list('1.6.0 9.6.0');
const twoWay = list('1.8.0 2.8.0 9.8.0 10.8.0');
const quadrants = list('5.8.0 6.8.0 7.8.0 8.8.0');

/** Tables 27 to 29, 39 and 57. */
const consumer: ParameterLists = {
  instantaneous: [...threePhase, ...history, ...imports, ...demands],
  block: list('31.27.0 51.27.0 71.27.0 32.27.0 52.27.0 72.27.0 1.29.0 5.29.0 8.29.0 9.29.0'),
  daily: list('1.8.0 9.8.0'),
  billing: [
    '13.0.0',
    ...withZones('1.8', 8),
    ...list('5.8.0 8.8.0'),
    ...['9.8', '1.6', '9.6'].flatMap((register) => withZones(register, 8)),
    BILLED_MINUTES,
  ],
  event: [...phases, '1.8.0'],
};

export const PARAMETERS: Readonly<Record<Category, ParameterLists>> = {
  // Tables 22, 23 and 23A.
  A: { ...consumer, instantaneous: [...threePhase, ...imports, ...history, ...demands], daily: [] },
  // Tables 24 to 26 and 56.
  B: {
    instantaneous: [...threePhase, ...twoWay, ...history],
    block: list(
      '14.27.0 32.27.0 52.27.0 72.27.0 1.29.0 16.29.0 2.29.0 5.29.0 6.29.0 7.29.0 8.29.0',
    ),
    daily: [...twoWay, ...list('94.91.1 94.91.2'), ...quadrants],
    billing: [...twoWay, ...quadrants, BILLED_MINUTES],
    event: consumer.event,
  },
  C: consumer,
  // Tables 43 to 46 and 54.
  C3: {
    instantaneous: [
      ...list('12.7.0 11.7.0 91.7.0 13.7.0 14.7.0 9.7.0 1.7.0 1.8.0 9.8.0'),
      ...demands,
      POWER_ON_MINUTES,
      ...counts,
    ],
    block: list('12.27.0 1.29.0 9.29.0'),
    daily: consumer.daily,
    billing: ['13.0.0', ...withZones('1.8', 4), ...withZones('9.8', 4), ...demands, BILLED_MINUTES],
    event: list('94.91.14 12.7.0 13.7.0 1.8.0'),
  },
};

/** What a utility that orders a subset does without. */
export const NOT_IN_SUBSET = list('9.7.0 9.8.0 9.29.0 71.27.0 8.29.0 6.29.0 13.0.0 1.8.2 73.7.0');
