import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { failureOf, MeterheadError } from '@meterhead/dlms';

const CONNECTION_BACKLOG = 4096;

/** Resolves to the port that was bound. */
export async function listen(
  server: Server,
  { host, port, flag }: { host: string; port: number; flag: string },
): Promise<number> {
  try {
    await once(server.listen({ host, port, backlog: CONNECTION_BACKLOG }), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (cause) {
    const message = `Cannot listen (${failureOf(cause).message}). Choose another ${flag}.`;
    throw new MeterheadError('port-unavailable', message, { cause });
  }
}
