import { isIPv6 } from 'node:net';
import type { LinkAddress } from '@meterhead/dlms';
import type { Family } from '../families/family.js';

export type Framing = LinkAddress['framing'];

/** Round numbers below the 16 bits of a wrapper port and the 14 of an HDLC address. */
export const METERS_PER_PORT: Readonly<Record<Framing, number>> = { wrapper: 65_000, hdlc: 16_000 };

const FIRST_PHYSICAL_ADDRESS = 17;

export interface Endpoint {
  readonly host: string;
  readonly port: number;
  readonly framing: Framing;
  readonly sessions: number;
}

/** The link to the meter at a position, from 0, among those of one port. */
export function linkTo(family: Family, endpoint: Endpoint, position: number): string {
  const { port, framing, sessions } = endpoint;
  const host = { '0.0.0.0': '127.0.0.1', '::': '::1' }[endpoint.host] ?? endpoint.host;
  const address = addressOptions(family, framing, position);
  return `tcp://${isIPv6(host) ? `[${host}]` : host}:${port}?${address}&sessions=${sessions}`;
}

/** The part of a link that addresses the meter at a position. */
export function addressOptions(family: Family, framing: Framing, position: number): string {
  const physical = (family.firstPhysicalAddress ?? FIRST_PHYSICAL_ADDRESS) + position;
  return framing === 'hdlc'
    ? `framing=hdlc&physical=${physical}&addressSize=4`
    : `${family.framing === 'hdlc' ? 'framing=wrapper&' : ''}server=${position + 1}`;
}

/** The inverse of `linkTo`. An HDLC address with no physical part reaches the first meter. */
export function locate(
  family: Family,
  peer: LinkAddress,
): { position: number; logicalDevice: number } {
  if (peer.framing === 'wrapper') {
    return { position: peer.server - 1, logicalDevice: family.logicalDevice ?? 1 };
  }
  if (family.handHeld && peer.physical === undefined) {
    return { position: peer.server - 1, logicalDevice: 1 };
  }
  const first = family.firstPhysicalAddress ?? FIRST_PHYSICAL_ADDRESS;
  return { position: (peer.physical ?? first) - first, logicalDevice: peer.server };
}
