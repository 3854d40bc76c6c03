import type { Range } from '@meterhead/platform';

// Ids are made of parts, the meter first, so that one meter's data is one stretch of the ids and
// needs no other index. No meter id holds a control character, and these two sort before the rest.
const SEPARATOR = '\t';
const AFTER_SEPARATOR = '\n';
const TIME_DIGITS = 15;

/** Numbers are instants, padded so that they sort as text. */
export function documentId(...parts: readonly (string | number)[]): string {
  return parts
    .map((part) => (typeof part === 'number' ? String(part).padStart(TIME_DIGITS, '0') : part))
    .join(SEPARATOR);
}

export interface Period {
  /** Inclusive. */
  readonly from?: number;
  /** Exclusive. */
  readonly to?: number;
}

/** The ids that begin with these parts and go on with an instant of the period. */
export function idRange(parts: readonly string[], { from = 0, to }: Period = {}): Range {
  return {
    from: documentId(...parts, Math.max(from, 0)),
    to:
      to === undefined
        ? documentId(...parts) + AFTER_SEPARATOR
        : documentId(...parts, Math.max(to, 0)),
  };
}

/** Every id that begins with these parts. */
export function idsUnder(...parts: readonly string[]): Range {
  return { from: documentId(...parts) + SEPARATOR, to: documentId(...parts) + AFTER_SEPARATOR };
}
