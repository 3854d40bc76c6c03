import { InputError } from '@meterhead/dlms';

/** One row of a file, as text. */
export interface TextRecord {
  /** As an editor or a spreadsheet numbers it. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** How far down a file its header is looked for, past titles and notes. */
export const MAX_LINES_ABOVE_HEADER = 50;

export const invalidTable = (problem: string): InputError =>
  new InputError('invalid-table', problem);
