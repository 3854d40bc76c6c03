import type { Absence, ReadingBlock } from '@meterhead/contracts';
import { Collection } from '@meterhead/platform';
import { documentId } from '../document-id.js';

/** A stretch of a series for which the meter has said that it has no rows. */
export interface StoredAbsence extends Absence {
  readonly id: string;
  readonly meterId: string;
  readonly series: string;
}

export const absences = new Collection<StoredAbsence>('mdm-export.absences');

export function absencesOf({ meterId, series, absences: told }: ReadingBlock): StoredAbsence[] {
  return told.map((absence) => ({
    id: documentId(meterId, series, absence.to),
    meterId,
    series,
    ...absence,
  }));
}
