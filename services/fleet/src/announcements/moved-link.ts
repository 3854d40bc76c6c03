import { BlockList, isIP, isIPv6 } from 'node:net';

const DIALLED_HOST = /^((?:tcp|udp|tls):\/\/)(\[[^\]]+\]|[^:/?]+)/;

const loopback = new BlockList();
loopback.addSubnet('127.0.0.0', 8);
loopback.addAddress('::1', 'ipv6');

/** Unspecified, link-local, multicast and reserved addresses: no meter is reached at one. */
const unusable = new BlockList();
unusable.addSubnet('0.0.0.0', 8);
unusable.addSubnet('169.254.0.0', 16);
unusable.addSubnet('224.0.0.0', 3);
unusable.addAddress('::', 'ipv6');
unusable.addSubnet('fe80::', 10, 'ipv6');
unusable.addSubnet('ff00::', 8, 'ipv6');

const isIn = (list: BlockList, address: string): boolean =>
  list.check(address, isIPv6(address) ? 'ipv6' : 'ipv4');

/**
 * A link with the address that its meter has announced. One that names a host, or is not dialled,
 * stays as it is, and no meter can turn the head-end on its own machine.
 */
export function movedLink(link: string, { ipv4, ipv6 }: Partial<Record<string, string>>): string {
  const old = DIALLED_HOST.exec(link)?.[2]?.replace(/[[\]]/g, '') ?? '';
  const address = (isIPv6(old) ? (ipv6 ?? ipv4) : (ipv4 ?? ipv6)) ?? '';
  if (!isIP(old) || !isIP(address) || isIn(unusable, address)) return link;
  if (isIn(loopback, address) && !isIn(loopback, old)) return link;
  const host = isIPv6(address) ? new URL(`http://[${address}]`).hostname : address;
  return link.replace(DIALLED_HOST, `$1${host}`);
}
