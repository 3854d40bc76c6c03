import { connect, type Socket } from 'node:net';
import { SECOND_MS } from '@meterhead/cosem';
import type { VirtualMeter } from '../meter/meter.js';
import { addressOptions, type Framing } from './addressing.js';
import type { Attachment } from './attachment.js';
import { framedPush } from './pushes.js';
import { serve } from './serve.js';

export interface DialInOptions {
  readonly host: string;
  readonly port: number;
  readonly framing: Framing;
  /** Whether a modem greets with its id and sends heartbeats, or leaves the meter to be asked. */
  readonly greets: boolean;
}

const REDIAL_MS = SECOND_MS;
const HEARTBEAT_MS = 30 * SECOND_MS;

const modemIdOf = ({ id }: VirtualMeter): string => `modem-${id}`;

/** Gives each meter a modem that calls the head-end, and calls again whenever it is cut off. */
export function dialIn(
  meters: readonly VirtualMeter[],
  { host, port, framing, greets }: DialInOptions,
  onError: (error: unknown) => void,
): Attachment {
  const sockets = new Map<VirtualMeter, Socket>();
  const greet = (meter: VirtualMeter): unknown =>
    greets && sockets.get(meter)?.write(`${modemIdOf(meter)}\r\n`);

  function dialThoseOffline(): void {
    for (const meter of meters) {
      if (sockets.has(meter) || !meter.supply.isPowered(meter.now())) continue;
      const socket = connect({ host, port, noDelay: true }).on('close', () =>
        sockets.delete(meter),
      );
      sockets.set(meter, socket);
      serve(socket, [meter], onError);
      greet(meter);
    }
  }
  dialThoseOffline();
  const timers = [
    setInterval(dialThoseOffline, REDIAL_MS),
    setInterval(() => meters.forEach(greet), HEARTBEAT_MS),
  ];

  return {
    meters,
    linkOf: (meter) =>
      `inbound:${greets ? modemIdOf(meter) : ''}?${addressOptions(meter.setup.family, framing, 0)}`,
    push(meter, apdus) {
      sockets.get(meter)?.write(framedPush(meter, apdus));
      return Promise.resolve();
    },
    close() {
      timers.forEach(clearInterval);
      for (const socket of sockets.values()) socket.destroy();
      return Promise.resolve();
    },
  };
}
