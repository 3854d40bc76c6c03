import { InputError } from '../../errors.js';

export type HdlcAddressSize = 1 | 2 | 4;

/** A client's SAP, or a logical device and, in 2 or 4 bytes, its physical device. */
export interface HdlcAddress {
  readonly logical: number;
  readonly physical?: number;
  readonly size: HdlcAddressSize;
}

/** Each byte gives seven bits. The highest value of a part addresses all stations. */
const HIGHEST = { 1: 0x7f, 2: 0x7f, 4: 0x3fff } as const;
const LAST_BYTE = 1;

export function hdlcClientAddress(client: number): HdlcAddress {
  if (client <= HIGHEST[1]) return { logical: client, size: 1 };
  const message =
    `An HDLC client address is at most ${HIGHEST[1]}, not ${client}. ` +
    'Check that the client and server addresses are not swapped.';
  throw new InputError('invalid-hdlc-address', message);
}

/** Without a size, the smallest that fits. A wide address without a physical part reaches any. */
export function hdlcServerAddress(
  logical: number,
  physical?: number,
  size: HdlcAddressSize = smallestSize(logical, physical),
): HdlcAddress {
  if (size === 1 && physical !== undefined) {
    const message = 'A 1-byte HDLC address has no physical part. Set addressSize to 2 or 4.';
    throw new InputError('invalid-hdlc-address', message);
  }
  const largest = Math.max(logical, physical ?? 0);
  if (largest > HIGHEST[size]) {
    const message = `${largest} does not fit a ${size}-byte HDLC address, whose parts end at ${HIGHEST[size]}.`;
    throw new InputError('invalid-hdlc-address', message);
  }
  return size === 1 ? { logical, size } : { logical, physical: physical ?? HIGHEST[size], size };
}

function smallestSize(logical: number, physical: number | undefined): HdlcAddressSize {
  if (Math.max(logical, physical ?? 0) > HIGHEST[2]) return 4;
  return physical === undefined ? 1 : 2;
}

/** The physical device, unless the address names none or all of them. */
export const physicalDeviceOf = ({ physical, size }: HdlcAddress): number | undefined =>
  physical === HIGHEST[size] ? undefined : physical;

/** A meter may answer in another width than it was asked in. */
export function sameStation(a: HdlcAddress, b: HdlcAddress): boolean {
  const [first, second] = [physicalDeviceOf(a), physicalDeviceOf(b)];
  return a.logical === b.logical && (first ?? second) === (second ?? first);
}

export function describeHdlcAddress({ logical, physical, size }: HdlcAddress): string {
  return physical === undefined ? `${logical}` : `${logical}/${physical} (${size} bytes)`;
}

export function encodeHdlcAddress({ logical, physical = 0, size }: HdlcAddress): number[] {
  const parts = size === 1 ? [logical] : [logical, physical];
  const groups = size === 4 ? parts.flatMap((part) => [part >>> 7, part & 0x7f]) : parts;
  return groups.map((group, i) => (group << 1) | (i === size - 1 ? LAST_BYTE : 0));
}

/** Undefined unless the bytes start with an address of 1, 2 or 4 bytes. */
export function decodeHdlcAddress(bytes: Uint8Array): HdlcAddress | undefined {
  const head = bytes.subarray(0, 4);
  const size = head.findIndex((byte) => (byte & LAST_BYTE) !== 0) + 1;
  const [a = 0, b = 0, c = 0, d = 0] = Array.from(head, (byte) => byte >>> 1);
  if (size === 1) return { logical: a, size };
  if (size === 2) return { logical: a, physical: b, size };
  if (size === 4) return { logical: (a << 7) | b, physical: (c << 7) | d, size };
  return undefined;
}
