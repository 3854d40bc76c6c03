import { InputError } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { METERS_PER_PORT, type Framing } from './addressing.js';
import type { Attachment } from './attachment.js';
import { checkRange } from './create-meters.js';
import { dialIn } from './dial-in.js';
import { listen } from './listener.js';
import { METERS_PER_GATEWAY, mqttGateway } from './mqtt-gateway.js';

export interface AttachOptions {
  /** Loopback by default. */
  readonly host?: string;
  /** The first port; further ones follow it. 0, the default, picks free ones. */
  readonly port?: number;
  /** The framing in the inventory's links; the family's by default. Ports answer in both. */
  readonly framing?: Framing;
  /** By default, as many as the framing can address. */
  readonly metersPerPort?: number;
  /** The connections that a port takes at once; 64 by default. */
  readonly sessions?: number;
  /**
   * In place of listening: `inbound://HOST:PORT` to dial in, with `?greet=no` for meters that must
   * be asked who they are, or `mqtt://USER:PASSWORD@HOST:PORT`, with `?envelope=gurux` for bridges.
   */
  readonly via?: string;
}

export const MAX_SESSIONS = 10_000;
const MAX_PORTS = 1000;
const LAST_PORT = 0xffff;

/** Connects meters to the world, one attachment after another. */
export async function* attach(
  meters: readonly VirtualMeter[],
  options: AttachOptions,
  onError: (error: unknown) => void,
): AsyncGenerator<Attachment> {
  const { host = '127.0.0.1', port = 0, sessions = 64, via } = options;
  const framing = options.framing ?? meters[0]?.setup.family.framing ?? 'wrapper';
  if (via !== undefined) {
    yield* callOut(meters, via, framing, onError);
    return;
  }

  const { metersPerPort = METERS_PER_PORT[framing] } = options;
  const portCount = Math.ceil(meters.length / metersPerPort);
  checkRange('sessions', sessions, 1, MAX_SESSIONS);
  checkRange('metersPerPort', metersPerPort, 1, METERS_PER_PORT[framing]);
  checkRange('The number of ports', portCount, 1, MAX_PORTS);
  checkRange('port', port, 0, LAST_PORT - portCount + 1);
  for (let index = 0; index < portCount; index++) {
    const endpoint = { host, port: port === 0 ? 0 : port + index, framing, sessions };
    const share = meters.slice(index * metersPerPort, (index + 1) * metersPerPort);
    yield await listen(endpoint, share, onError);
  }
}

async function* callOut(
  meters: readonly VirtualMeter[],
  via: string,
  framing: Framing,
  onError: (error: unknown) => void,
): AsyncGenerator<Attachment> {
  const url = URL.canParse(via) ? new URL(via) : undefined;
  if (!url?.port || !['inbound:', 'mqtt:', 'mqtts:'].includes(url.protocol)) {
    const forms = 'inbound://HOST:PORT or mqtt://USER:PASSWORD@HOST:PORT';
    throw new InputError('invalid-link', `Meters call out via ${forms}.`);
  }
  if (url.protocol === 'inbound:') {
    const address = { host: url.hostname.replace(/^\[|]$/g, ''), port: Number(url.port) };
    const greets = url.searchParams.get('greet') !== 'no';
    yield dialIn(meters, { ...address, framing, greets }, onError);
    return;
  }
  const envelope = url.searchParams.get('envelope') === 'gurux' ? 'gurux' : 'raw';
  for (let first = 0; first < meters.length; first += METERS_PER_GATEWAY) {
    const share = meters.slice(first, first + METERS_PER_GATEWAY);
    yield await mqttGateway(share, { url: via, envelope, framing }, onError);
  }
}
