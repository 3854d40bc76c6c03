import { apduTypeOf, decodeApdu } from '../apdu/apdu.js';
import { DATA_TAGS } from '../axdr/data.js';
import { decodeData } from '../axdr/decode.js';
import { DecodeError } from '../errors.js';
import type { Framing } from '../framing/frame.js';
import { FrameScanner, type Scanned, type ScannedFrame } from '../framing/scanner.js';
import type { Layer } from './message.js';

const FIRST_BYTES: Readonly<Record<number, Layer>> = {
  0x7e: 'hdlc',
  0x68: 'mbus',
  0x00: 'wrapper',
  [DATA_TAGS.array]: 'axdr',
  [DATA_TAGS.structure]: 'axdr',
};

export function scanAll(bytes: Uint8Array, framings?: readonly Framing[]): Scanned[] {
  const scanner = new FrameScanner(framings);
  return [...scanner.push(bytes), ...scanner.flush()];
}

/** The layer that explains every byte, else the one whose error will say most about the damage. */
export function detectLayer(bytes: Uint8Array): Layer {
  const first = scanAll(bytes).find((scanned): scanned is ScannedFrame => 'frame' in scanned);
  if (first?.offset === 0) return first.frame.framing;
  if (!faultOf(() => decodeData(bytes))) return 'axdr';
  if (!faultOf(() => decodeApdu(bytes))) return 'apdu';
  // A capture may start in mid-frame, but only a checksum proves that what follows is a frame.
  if (first && first.frame.framing !== 'wrapper') return first.frame.framing;
  return (
    FIRST_BYTES[bytes[0] ?? 0] ?? (apduTypeOf(bytes) ? 'apdu' : (first?.frame.framing ?? 'axdr'))
  );
}

/** The length of the first of several APDUs that were pasted one after another. */
export function firstApduLength(bytes: Uint8Array): number {
  const fault = faultOf(() => decodeApdu(bytes));
  if (fault?.code !== 'trailing-bytes') return bytes.length;
  return faultOf(() => decodeApdu(bytes.subarray(0, fault.offset))) ? bytes.length : fault.offset;
}

function faultOf(decode: () => unknown): DecodeError | undefined {
  try {
    decode();
    return undefined;
  } catch (error) {
    if (error instanceof DecodeError) return error;
    throw error;
  }
}
