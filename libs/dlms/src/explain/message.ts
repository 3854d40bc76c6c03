import type { Apdu } from '../apdu/apdu.js';
import type { Data } from '../axdr/data.js';
import type { MeterheadError } from '../errors.js';
import type { CryptoProvider } from '../security/crypto-provider.js';
import type { HeaderFields } from './header-fields.js';
import type { ByteView } from './view.js';

export const LAYERS = ['hdlc', 'mbus', 'wrapper', 'apdu', 'axdr'] as const;

export type Layer = (typeof LAYERS)[number];

export interface ExplainOptions {
  /** The outermost layer. Detected by default. */
  readonly layer?: Layer;
  readonly crypto: CryptoProvider;
  readonly ek?: Uint8Array;
  readonly ak?: Uint8Array;
  /** The sender's, for ciphered APDUs that carry none and follow no AARQ or AARE. */
  readonly systemTitle?: Uint8Array;
}

export interface ExplainedMessage {
  readonly layer: Layer;
  /** Where its first frame starts in the input. */
  readonly offset: number;
  /** The innermost APDU that the keys reach. None for bare data and link-layer frames. */
  readonly apdu?: Apdu;
  readonly values: readonly Data[];
  readonly fields: HeaderFields;
  /** Why it could not be deciphered or verified, if so. */
  readonly notes: readonly string[];
  /** Outermost first. */
  readonly views: readonly ByteView[];
}

export interface ExplainedFault {
  readonly error: MeterheadError;
  /** Where the message at fault starts. An offset in the error may count from its APDU. */
  readonly offset: number;
  /** The layers that could be read. */
  readonly views: readonly ByteView[];
}

export type Explained = ExplainedMessage | ExplainedFault;

/** A message whose layers are still being taken off. */
export interface Draft {
  readonly layer: Layer;
  offset: number;
  readonly fields: HeaderFields;
  readonly notes: string[];
  views: ByteView[];
}
