import type { ApduLink, ByteChannel } from './channel.js';
import { HdlcClientLink } from './hdlc/client.js';
import type { LinkAddress, LinkOptions } from './link-address.js';
import { WrapperLink } from './wrapper-link.js';

/** Connects one client to one logical device. Links may follow each other on a channel. */
export async function openLink(
  channel: ByteChannel,
  address: LinkAddress,
  options: LinkOptions = {},
): Promise<ApduLink> {
  if (address.framing === 'wrapper') return new WrapperLink(channel, address, options);
  const link = new HdlcClientLink(channel, address, options);
  await link.connect();
  return link;
}
