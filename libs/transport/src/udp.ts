import type { ByteChannel } from '@meterhead/dlms';
import { createSocket } from 'node:dgram';
import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { Inbox } from './inbox.js';
import type { NetworkLink } from './link.js';
import { connectFailure } from './tcp.js';

/** A connected socket, so that datagrams from anyone but the meter never reach us. */
export async function openUdp(link: NetworkLink): Promise<ByteChannel> {
  const unreachable = (error: unknown): never => {
    throw connectFailure(link, error as NodeJS.ErrnoException);
  };
  const { address, family } = await lookup(link.host).catch(unreachable);
  const socket = createSocket(family === 6 ? 'udp6' : 'udp4');
  const inbox = new Inbox(link.endpoint, link.timeoutMs);
  socket.on('message', (datagram) => inbox.put(datagram));
  socket.on('error', (error) => inbox.fail(connectFailure(link, error)));
  socket.connect(link.port, address);
  await once(socket, 'connect').catch((error: unknown) => {
    socket.close();
    unreachable(error);
  });

  let closing: Promise<void> | undefined;
  return {
    read: () => inbox.read(),
    async write(bytes) {
      inbox.assertOpen();
      const error = await new Promise<Error | null>((sent) => socket.send(bytes, sent));
      if (error) unreachable(error);
    },
    close() {
      inbox.close();
      return (closing ??= new Promise((closed) => socket.close(closed)));
    },
  };
}
