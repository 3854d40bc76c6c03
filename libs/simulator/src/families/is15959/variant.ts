import { InputError } from '@meterhead/dlms';
import { z } from 'zod';
import type { FamilyOptions } from '../family.js';

export type Category = 'A' | 'B' | 'C' | 'C3';

/** The first choice of each is the default. */
const CHOICES = {
  wires: ['4', '3'],
  columns: ['all', 'subset'],
  buffer: ['array', 'compact'],
  resolution: ['fine', 'coarse'],
  bills: ['oldest-first', 'newest-first'],
} as const;

const choice = <const Values extends readonly [string, string]>(
  values: Values,
): z.ZodType<Values[number]> => z.literal(values).prefault(values[0]);

const variant = z.strictObject({
  wires: choice(CHOICES.wires),
  columns: choice(CHOICES.columns),
  buffer: choice(CHOICES.buffer),
  resolution: choice(CHOICES.resolution),
  bills: choice(CHOICES.bills),
});

/** What the standard leaves to the utility and the manufacturer. */
export type Model = z.output<typeof variant> & { readonly category: Category };

export function modelOf(category: Category, options: FamilyOptions): Model {
  const { data: chosen } = variant.safeParse(options.variant ?? {});
  if (!chosen) {
    const known = Object.entries(CHOICES).map(([name, values]) => `${name}=${values.join('|')}`);
    throw new InputError('invalid-variant', `An IS 15959 meter varies by ${known.join(', ')}.`);
  }
  if (category === 'C3' && chosen.wires === '3') {
    throw new InputError('invalid-variant', 'A category C3 meter has one phase and two wires.');
  }
  return { ...chosen, category };
}
