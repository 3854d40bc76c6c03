import { LinkError, type ByteChannel } from '@meterhead/dlms';
import { once } from 'node:events';
import { connect, isIP, type Socket } from 'node:net';
import { connect as connectTls } from 'node:tls';
import { withDeadline } from './deadline.js';
import type { NetworkLink } from './link.js';
import { SocketChannel } from './socket-channel.js';

/** PEM: the authorities to trust instead of the system's, and our own certificate and key. */
export type TlsCredentials = Readonly<Partial<Record<'ca' | 'cert' | 'key', string | Buffer>>>;

const UNTRUSTED = /CERT|SIGNATURE|ISSUER/;

export async function openTcp(link: NetworkLink, tls: TlsCredentials = {}): Promise<ByteChannel> {
  const { host, port, timeoutMs } = link;
  const secure = link.kind === 'tls';
  const servername = isIP(host) ? undefined : host;
  const socket: Socket = secure
    ? connectTls({ ...tls, host, port, servername })
    : connect({ host, port });
  const channel = new SocketChannel(socket.setNoDelay(), { peer: link.endpoint, timeoutMs });
  try {
    const connected = once(socket, secure ? 'secureConnect' : 'connect');
    await withDeadline(connected, timeoutMs, `Cannot connect to ${link.endpoint}: no answer`);
    return channel;
  } catch (error) {
    socket.destroy();
    throw error instanceof LinkError ? error : connectFailure(link, error as NodeJS.ErrnoException);
  }
}

export function connectFailure(link: NetworkLink, cause: NodeJS.ErrnoException): LinkError {
  const { code = '' } = cause;
  const failed = `Cannot connect to ${link.endpoint}`;
  if (code === 'ECONNREFUSED') {
    const message = `${failed}: connection refused. Check the port, and that nobody else is connected.`;
    return new LinkError('link-refused', message, { cause });
  }
  if (UNTRUSTED.test(code)) {
    const message = `${failed}: the certificate was not accepted (${cause.message}).`;
    return new LinkError('link-untrusted', message, { cause, retryable: false });
  }
  return new LinkError('link-unreachable', `${failed}: ${cause.message || code}.`, { cause });
}
