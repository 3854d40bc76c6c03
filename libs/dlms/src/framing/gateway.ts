import { fromHex, toHex } from '../bytes/hex.js';
import { ByteReader } from '../bytes/reader.js';
import { ByteWriter } from '../bytes/writer.js';

/** A meter behind a DLMS gateway: one of the gateway's networks, and an address on it in hex. */
export interface GatewayAddress {
  readonly network: number;
  readonly address: string;
}

const TAGS = { request: 0xe6, response: 0xe7 } as const;

/** The prefix goes outside the ciphering and inside the frame. */
export function addGatewayPrefix(
  direction: keyof typeof TAGS,
  gateway: GatewayAddress | undefined,
  apdu: Uint8Array,
): Uint8Array {
  if (!gateway) return apdu;
  const writer = new ByteWriter().u8(TAGS[direction]).u8(gateway.network);
  return writer.sized(fromHex(gateway.address)).bytes(apdu).finish();
}

/** No APDU has the prefix's tags, so bytes without one come back as they are. */
export function splitGatewayPrefix(bytes: Uint8Array): {
  readonly gateway?: GatewayAddress;
  readonly apdu: Uint8Array;
} {
  if (bytes[0] !== TAGS.request && bytes[0] !== TAGS.response) return { apdu: bytes };
  const reader = new ByteReader(bytes);
  reader.u8();
  const gateway = { network: reader.u8(), address: toHex(reader.sized()) };
  return { gateway, apdu: reader.rest() };
}
