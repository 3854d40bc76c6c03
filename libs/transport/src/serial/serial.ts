import { failureOf, LinkError, type ByteChannel } from '@meterhead/dlms';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { SerialPort } from 'serialport';
import type { SerialLink } from '../link.js';
import { SocketChannel } from '../socket-channel.js';
import { OPENING_BAUD, requestModeE } from './mode-e.js';

/** The acknowledgement takes 200 ms at 300 baud, and USB adapters report it sent too early. */
const BEFORE_SWITCH_MS = 250;
/** The meter's own time to change over. */
const AFTER_SWITCH_MS = 300;

export async function openSerial(link: SerialLink): Promise<ByteChannel> {
  const port = await openPort(link);
  const stream = new SocketChannel(port, { peer: link.endpoint, timeoutMs: link.timeoutMs });
  const channel: ByteChannel = {
    read: () => stream.read(),
    write: (bytes) => stream.write(bytes),
    close: () => new Promise((closed) => port.close(() => closed())),
  };
  if (!link.modeE) return channel;
  try {
    const baudRate = await requestModeE(channel, link.device, link.baud);
    await promisify(port.drain.bind(port))();
    await sleep(BEFORE_SWITCH_MS);
    await promisify(port.update.bind(port))({ baudRate });
    await sleep(AFTER_SWITCH_MS);
    return channel;
  } catch (error) {
    await channel.close();
    throw error instanceof LinkError ? error : unavailable(link, error);
  }
}

/** The native module is loaded here, so that a head-end without serial links never needs it. */
async function openPort(link: SerialLink): Promise<SerialPort> {
  try {
    const { SerialPort } = await import('serialport');
    const { path, modeE } = link;
    const line = modeE ? { baudRate: OPENING_BAUD } : { baudRate: link.baud, parity: link.parity };
    const port = new SerialPort({ path, ...line, autoOpen: false });
    await promisify(port.open.bind(port))();
    return port;
  } catch (error) {
    throw unavailable(link, error);
  }
}

const unavailable = (link: SerialLink, cause: unknown): LinkError =>
  new LinkError('link-unreachable', `Cannot use ${link.path}: ${failureOf(cause).message}.`, {
    cause,
  });
