import { lookup } from 'node:dns/promises';
import { BlockList, isIP } from 'node:net';
import { InputError } from '@meterhead/dlms';
import { SettingError } from '@meterhead/platform';
import { DeliveryError } from './destination.js';

const SETTING = 'METERHEAD_EXPORT_ALLOW';
const ENTRY = /^(?:\[(?<v6>[^\]]+)\]|(?<v4>[\d.]+))(?:\/(?<bits>\d+))?(?::(?<port>\d+))?$/;

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

export const hostOf = ({ hostname }: URL): string => hostname.replace(/^\[|\]$/g, '');

function parseEntry(entry: string): { subnet: BlockList; port: number | undefined } {
  const { v6, v4, bits, port } = ENTRY.exec(entry)?.groups ?? {};
  const address = v6 ?? v4 ?? '';
  const width = isIP(address) === 4 ? 32 : 128;
  if (isIP(address) === 0 || Number(bits ?? width) > width) {
    const examples = '10.1.2.3, 10.1.0.0/16:443 or [2001:db8::]/32';
    throw new SettingError(SETTING, `"${entry}" is not an address such as ${examples}.`);
  }
  const subnet = new BlockList();
  subnet.addSubnet(address, Number(bits ?? width), familyOf(address));
  return { subnet, port: port === undefined ? undefined : Number(port) };
}

/** The addresses that exports may go to. It holds no names: a name can be pointed anywhere. */
export class AllowList {
  private readonly entries: ReturnType<typeof parseEntry>[];

  constructor(text = '') {
    this.entries = text
      .split(/[\s,]+/)
      .filter(Boolean)
      .map(parseEntry);
  }

  permits(address: string, port: number): boolean {
    return this.entries.some(
      (entry) => (entry.port ?? port) === port && entry.subnet.check(address, familyOf(address)),
    );
  }

  /** The address to dial. Dial just that, since a second look-up might give another. */
  async resolve(host: string, port: number): Promise<string> {
    const found = this.entries.length === 0 ? [] : await addressesOf(host);
    const allowed = found.find((address) => this.permits(address, port));
    if (allowed !== undefined) return allowed;
    throw new InputError(
      'destination-not-allowed',
      `No address of ${host}, port ${port}, is listed in ${SETTING}.`,
    );
  }
}

async function addressesOf(host: string): Promise<string[]> {
  try {
    return (await lookup(host, { all: true })).map(({ address }) => address);
  } catch {
    throw new DeliveryError('unknown-host', `The name ${host} does not resolve.`);
  }
}
