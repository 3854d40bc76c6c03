import { concatBytes } from '../../bytes/arrays.js';
import { splitBytes } from '../../bytes/split.js';
import type { HdlcAddress } from './address.js';
import { encodeHdlcFrame } from './frame.js';
import { DEFAULT_HDLC_PARAMETERS } from './parameters.js';

const LSAP = 0xe6;
const SOURCE_LSAP = { command: 0xe6, response: 0xe7 } as const;

export const LLC_BYTES = 3;

export const addLlc = (direction: keyof typeof SOURCE_LSAP, apdu: Uint8Array): Uint8Array =>
  concatBytes([Uint8Array.of(LSAP, SOURCE_LSAP[direction], 0), apdu]);

export const hasLlc = ([destination, source, quality]: Uint8Array): boolean =>
  destination === LSAP &&
  (source === SOURCE_LSAP.command || source === SOURCE_LSAP.response) &&
  quality === 0;

/** Landis+Gyr meters leave the header out of all but the first block of a transfer. */
export const stripLlc = (information: Uint8Array): Uint8Array =>
  hasLlc(information) ? information.subarray(LLC_BYTES) : information;

/** One APDU as the UI frames that a meter pushes outside a connection. */
export function encodeHdlcPush(
  source: HdlcAddress,
  destination: HdlcAddress,
  apdu: Uint8Array,
  maxInformation = DEFAULT_HDLC_PARAMETERS.maxTransmit,
): Uint8Array[] {
  return splitBytes(addLlc('response', apdu), maxInformation).map((payload, index, all) => {
    const final = index === all.length - 1;
    return encodeHdlcFrame(source, destination, { type: 'UI', final, segmented: !final, payload });
  });
}
