import { LinkServer, openLink } from '@meterhead/dlms';

/** The link layer of a meter that answers every APDU with itself. */
export function echoMeter(send) {
  const server = new LinkServer({ accept: () => ({ handle: async (apdu) => [apdu] }) });
  return async (chunk) =>
    (await server.receive(chunk)).forEach((frame) => send(Buffer.from(frame)));
}

/** Sends an APDU of several HDLC segments through the channel, expects it back, and hangs up. */
export async function expectEcho(channel, link) {
  const apdu = Array.from({ length: 300 }, (_, i) => (0xc0 + i) % 256);
  const apduLink = await openLink(channel, {
    framing: 'wrapper',
    client: 16,
    server: 1,
    ...link.address,
  });
  await apduLink.send(Uint8Array.from(apdu));
  expect([...(await apduLink.receive())]).toEqual(apdu);
  await apduLink.disconnect();
  await channel.close();
}
