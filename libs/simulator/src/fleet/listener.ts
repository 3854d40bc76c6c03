import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { MINUTE_MS } from '@meterhead/cosem';
import { InputError, failureOf } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { linkTo, type Endpoint } from './addressing.js';
import type { Attachment } from './attachment.js';
import { serve } from './serve.js';

const IDLE_TIMEOUT_MS = 3 * MINUTE_MS;
/** Room for connections that their client has closed and we have not yet seen closing. */
const SPARE_CONNECTIONS = 64;

export async function listen(
  wanted: Endpoint,
  meters: readonly VirtualMeter[],
  onError: (error: unknown) => void,
): Promise<Attachment> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    socket.setTimeout(IDLE_TIMEOUT_MS, () => socket.destroy());
    serve(socket, meters, onError);
  });
  server.maxConnections = 2 * wanted.sessions + SPARE_CONNECTIONS;

  try {
    await once(server.listen(wanted.port, wanted.host), 'listening');
  } catch (cause) {
    const message = `Cannot listen on port ${wanted.port}: ${failureOf(cause).message}.`;
    throw new InputError('cannot-listen', message, { cause });
  }
  server.on('error', onError);

  const { port } = server.address() as AddressInfo;
  return {
    port,
    meters,
    linkOf: (meter, position) => linkTo(meter.setup.family, { ...wanted, port }, position),
    async close() {
      const closed = new Promise((resolve) => server.close(resolve));
      for (const socket of sockets) socket.destroy();
      await closed;
    },
  };
}
