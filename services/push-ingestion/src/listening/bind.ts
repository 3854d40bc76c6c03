import { failureOf, MeterheadError } from '@meterhead/dlms';
import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import { createServer, type AddressInfo, type Server } from 'node:net';

const FREE_PORT_ATTEMPTS = 10;
const CONNECTION_BACKLOG = 4096;
/** The kernel may grant less. Meters push in the same second of each quarter hour. */
const UDP_BUFFER_BYTES = 8 * 1024 * 1024;

export interface Bound {
  readonly tcp: Server;
  readonly udp: Socket;
  readonly port: number;
}

/** TCP and UDP on one port. A port that is free for TCP may be taken for UDP, so 0 tries again. */
export async function bindBoth(host: string, wanted: number): Promise<Bound> {
  for (let attempt = 1; ; attempt++) {
    const tcp = createServer({ allowHalfOpen: true, noDelay: true });
    let udp: Socket | undefined;
    try {
      await once(tcp.listen({ host, port: wanted, backlog: CONNECTION_BACKLOG }), 'listening');
      const { address, family, port } = tcp.address() as AddressInfo;
      udp = createSocket({
        type: family === 'IPv6' ? 'udp6' : 'udp4',
        recvBufferSize: UDP_BUFFER_BYTES,
      });
      await once(udp.bind(port, address), 'listening');
      return { tcp, udp, port };
    } catch (cause) {
      tcp.close();
      udp?.close();
      if (wanted === 0 && attempt < FREE_PORT_ATTEMPTS) continue;
      const message = `Cannot listen for pushes (${failureOf(cause).message}). Choose another --push-port.`;
      throw new MeterheadError('port-unavailable', message, { cause });
    }
  }
}
