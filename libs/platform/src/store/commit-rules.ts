import { MeterheadError } from '@meterhead/dlms';
import type { Write } from './collection.js';

export function undeclared(collection: string): MeterheadError {
  const problem = `No running service lists ${collection} among its collections.`;
  return new MeterheadError('undeclared-collection', problem);
}

/** The databases would disagree on what a second write to one document means. */
export function refuseRepeats(writes: readonly Write[]): void {
  const seen = new Set<string>();
  for (const { collection, id } of writes) {
    const name = `${collection} ${id}`;
    if (seen.has(name)) {
      throw new MeterheadError('repeated-write', `A commit writes ${name} twice.`);
    }
    seen.add(name);
  }
}
