import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer, type Server, type Socket } from 'node:net';
import { createServer as createTlsServer } from 'node:tls';
import type { TlsCredentials } from '@meterhead/transport';
import { Aedes } from 'aedes';
import { listen } from '../listen.js';
import { PacketSizes } from './packet-sizes.js';

export interface BrokerOptions {
  readonly host: string;
  readonly port: number;
  readonly username: string;
  readonly password: string;
  readonly tls?: TlsCredentials;
}

export interface Broker {
  readonly port: number;
  /** For the head-end's own client, which has no need of TLS or of the public address. */
  readonly localUrl: string;
  close(): Promise<void>;
}

const MAX_CONNECTIONS = 20_000;
const CONNECT_TIMEOUT_MS = 10_000;
const MAX_BYTES_BEFORE_LOGIN = 16 * 1024;

/** Room for the largest payload that a gateway may send, with its topic. */
const MAX_PACKET_BYTES = 320 * 1024;

const digest = (text: string | Buffer): Buffer => createHash('sha256').update(text).digest();

/** The broker of embedded mode. It lets nobody in without the credentials. */
export async function startBroker(options: BrokerOptions): Promise<Broker> {
  const { host, port, username, password, tls } = options;
  const broker = await Aedes.createBroker({
    connectTimeout: CONNECT_TIMEOUT_MS,
    authenticate: (_client, user, given, done) =>
      done(null, timingSafeEqual(digest(given ?? ''), digest(password)) && user === username),
  });

  const sockets = new Set<Socket>();
  function accept(socket: Socket): void {
    sockets.add(socket);
    socket.on('close', () => sockets.delete(socket));
    const client = broker.handle(socket);
    // The parser would buffer any packet, so a sender is cut off before it can fill our memory.
    const sizes = new PacketSizes();
    socket.on('data', (chunk: Buffer) => {
      if (sizes.largestIn(chunk) > MAX_PACKET_BYTES) socket.destroy();
    });
    socket.on('readable', () => {
      if (!client.connected && socket.bytesRead > MAX_BYTES_BEFORE_LOGIN) socket.destroy();
    });
  }
  const local = createServer({ noDelay: true }, accept);
  const open: Server = tls
    ? createTlsServer({ ...tls, handshakeTimeout: CONNECT_TIMEOUT_MS }, accept)
    : createServer({ noDelay: true }, accept);
  open.maxConnections = MAX_CONNECTIONS;

  async function close(): Promise<void> {
    for (const server of [local, open]) server.close();
    await new Promise<void>((closed) => broker.close(closed));
    for (const socket of sockets) socket.destroy();
  }
  try {
    const flag = '--mqtt-port';
    const localPort = await listen(local, { host: '127.0.0.1', port: 0, flag });
    const localUrl = `mqtt://127.0.0.1:${localPort}`;
    return { port: await listen(open, { host, port, flag }), localUrl, close };
  } catch (error) {
    await close();
    throw error;
  }
}
