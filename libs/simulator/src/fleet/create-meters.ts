import { DAY_MS, SECOND_MS, parseTimeZone } from '@meterhead/cosem';
import { InputError } from '@meterhead/dlms';
import type { Family, FamilyOptions } from '../families/family.js';
import { familyOf } from '../families/index.js';
import type { Clock } from '../meter/clock.js';
import type { Faults } from '../meter/faults.js';
import { VirtualMeter, type MeterSetup } from '../meter/meter.js';

export interface MeterOptions extends FamilyOptions {
  /** A profile id, `generic` by default, or a family that is not in the table. */
  readonly profile?: string | Family;
  /** 1 by default. */
  readonly count?: number;
  /** The number of the first meter, 1 by default. Fleets with different numbers share no id. */
  readonly first?: number;
  /** The days of history that the meters start with; 7 by default. */
  readonly days?: number;
  /** Decides consumption, events, drops and keys; 1 by default. */
  readonly seed?: number;
  /** The real time by default. */
  readonly clock?: Clock;
  readonly timeZone?: string;
  /** For every meter, or for each by its index from 0. */
  readonly faults?: Faults | ((index: number) => Faults);
}

export const MAX_METERS = 1_000_000;
export const MAX_DAYS = 3650;
export const MAX_METER_NUMBER = 99_999_999;

/** Meters with no listener. `serve` and `linkServerFor` put them on any channel. */
export function createMeters(options: MeterOptions = {}): VirtualMeter[] {
  const {
    profile = 'generic',
    count = 1,
    first = 1,
    days = 7,
    seed = 1,
    clock = Date,
    faults,
  } = options;
  checkRange('count', count, 1, MAX_METERS);
  checkRange('first', first, 1, MAX_METER_NUMBER - count + 1);
  checkRange('days', days, 0, MAX_DAYS);

  const family = typeof profile === 'string' ? familyOf(profile) : profile;
  const startedAt = Math.floor(clock.now() / SECOND_MS) * SECOND_MS;
  const setup: MeterSetup = {
    family,
    options,
    clients: family.clients(options),
    seed,
    clock,
    timeZone: parseTimeZone(options.timeZone ?? family.timeZone),
    startedAt,
    installedAt: startedAt - days * DAY_MS,
  };
  return Array.from({ length: count }, (_, index) => {
    const own = typeof faults === 'function' ? faults(index) : faults;
    for (const rule of own?.break ?? []) checkBreakable(family, rule);
    return new VirtualMeter(setup, first + index, { ...own });
  });
}

function checkBreakable({ profile, breakable = {} }: Family, rule: string): void {
  if (Object.hasOwn(breakable, rule)) return;
  const known = Object.keys(breakable).join(', ') || 'none';
  const message = `A ${profile} meter cannot break "${rule}". It can break: ${known}.`;
  throw new InputError('invalid-fault', message);
}

export function checkRange(name: string, value: number, min: number, max: number): void {
  if (Number.isInteger(value) && value >= min && value <= max) return;
  throw new InputError(
    'invalid-fleet',
    `${name} must be a whole number from ${min} to ${max}, not ${value}.`,
  );
}
