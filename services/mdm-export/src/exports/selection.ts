import { InputError } from '@meterhead/dlms';
import type { Period } from '../document-id.js';

export const CONTENTS = ['readings', 'consumption', 'events'] as const;
export const FORMATS = ['csv', 'jsonl', 'cim', 'espi'] as const;
export const MAX_ESTIMATED_INTERVALS = 96;

export type Content = (typeof CONTENTS)[number];

/** Which of a meter's data goes into a file. A file never mixes contents. */
export interface Selection extends Period {
  readonly content: Content;
  readonly series?: string;
  readonly obis?: readonly string[];
  /** The names of events. */
  readonly events?: readonly string[];
  /** The most missing intervals in a row that are estimated. */
  readonly estimate?: number;
  /** Multiplies stored readings by the transformers' ratios. Consumption always is. */
  readonly applyRatios?: boolean;
}

export interface Shape extends Selection {
  readonly format: (typeof FORMATS)[number];
  readonly envelope?: boolean;
}

/** An option that would be ignored is refused. */
export function checkShape(shape: Shape): void {
  const { content, format, envelope, estimate, events, obis, series, from, to } = shape;
  const isEvents = content === 'events';
  const problem = [
    isEvents && format === 'espi' && 'ESPI has no place for events. Choose csv, jsonl or cim.',
    isEvents && (obis ?? series) && '"obis" and "series" do not select events.',
    !isEvents && events && '"events" needs the content events.',
    envelope && format !== 'cim' && 'Only the format cim has an envelope.',
    estimate && content !== 'consumption' && '"estimate" needs the content consumption.',
    (from ?? -Infinity) > (to ?? Infinity) && '"from" is after "to".',
  ].find(Boolean);
  if (typeof problem === 'string') throw new InputError('invalid-export', problem);
}
