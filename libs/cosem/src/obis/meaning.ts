/** How a value relates to time, which decides how it may be summed, compared and exported. */
export type QuantityKind =
  'cumulative' | 'interval' | 'average' | 'instantaneous' | 'maximum' | 'minimum' | 'other';

/** Value groups C, D and E. */
export interface Groups {
  readonly c: number;
  readonly d: number;
  readonly e: number;
}

/** What groups C to E of a measured value say. */
export interface Measurement {
  readonly quantity: string;
  readonly processing: string;
  readonly kind: QuantityKind;
  /** The tariff rate, harmonic or the like. */
  readonly classification?: string | undefined;
}

export type Names = Readonly<Record<number, string>>;
export type Processings = Readonly<Record<number, readonly [string, QuantityKind]>>;

const LAST_RATE = 63;

/** Group E as a tariff rate. The total needs no word. */
export function tariffRate(e: number): string | undefined {
  if (e === 0 || e === 255) return undefined;
  return e <= LAST_RATE ? `rate ${e}` : `class ${e}`;
}
