import { InputError, failureOf, toHex, type Obis } from '@meterhead/dlms';
import { stringify } from 'csv-stringify/sync';
import pLimit from 'p-limit';
import type { VirtualMeter } from '../meter/meter.js';
import { METERS_PER_PORT, linkTo, type Framing } from './addressing.js';
import { checkRange, createMeters, type MeterOptions } from './create-meters.js';
import { listen, type Listener } from './listener.js';
import { parsePushTarget, sendPush } from './pushes.js';

export interface FleetOptions extends MeterOptions {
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
  /** The inventory's group; `simulated` by default. */
  readonly group?: string;
  /** Where meters send the pushes that a client or a schedule asks for. */
  readonly pushTo?: string;
  /** Told of a push that failed or a fault in the simulator. By default a process warning. */
  readonly onError?: (error: unknown) => void;
}

export interface PushOptions {
  /** All by default. */
  readonly meters?: readonly VirtualMeter[];
  /** Each meter's first push setup by default. */
  readonly setup?: Obis;
}

export type InventoryRow = Readonly<Record<string, string>>;

export const MAX_SESSIONS = 10_000;
const MAX_PORTS = 1000;
const LAST_PORT = 0xffff;
const CONCURRENT_PUSHES = 32;

/** Simulated meters that are listening. */
export class Fleet {
  constructor(
    readonly meters: readonly VirtualMeter[],
    private readonly listeners: readonly Listener[],
    private readonly group: string,
  ) {}

  get ports(): number[] {
    return this.listeners.map(({ endpoint }) => endpoint.port);
  }

  meter(id: string): VirtualMeter {
    const meter = this.meters.find((candidate) => candidate.id === id);
    if (meter) return meter;
    throw new InputError('unknown-meter', `The simulated fleet has no meter ${id}.`);
  }

  /** A row for each meter, with its credentials as they stand now. */
  *inventory(): Generator<InventoryRow> {
    for (const { endpoint, meters } of this.listeners) {
      for (const [position, meter] of meters.entries()) {
        const { family, timeZone, clients } = meter.setup;
        const secrets = clients.flatMap((client) =>
          Object.entries(meter.credentials.columnsOf(client)),
        );
        yield {
          id: meter.id,
          profile: family.profile,
          time_zone: timeZone,
          link: linkTo(family, endpoint, position),
          system_title: toHex(meter.systemTitle),
          group: this.group,
          ...Object.fromEntries(secrets),
        };
      }
    }
  }

  /** The inventory as CSV, a line at a time. */
  *inventoryLines(): Generator<string> {
    let header = true;
    for (const row of this.inventory()) {
      yield stringify([row], { header });
      header = false;
    }
  }

  inventoryCsv(): string {
    return [...this.inventoryLines()].join('');
  }

  /** Has every meter with power push once to `tcp://HOST:PORT` or `udp://...`, and says how many did. */
  async push(to: string, { meters = this.meters, setup }: PushOptions = {}): Promise<number> {
    const target = parsePushTarget(to);
    const powered = meters.filter((meter) => meter.supply.isPowered(meter.now()));
    const limit = pLimit(CONCURRENT_PUSHES);
    try {
      await limit.map(powered, (meter) => sendPush(target, meter, meter.buildPush(setup)));
    } finally {
      limit.clearQueue();
    }
    return powered.length;
  }

  async close(): Promise<void> {
    await Promise.all(this.listeners.map((listener) => listener.close()));
  }
}

export async function startFleet(options: FleetOptions = {}): Promise<Fleet> {
  const {
    host = '127.0.0.1',
    port = 0,
    sessions = 64,
    group = 'simulated',
    onError = warn,
  } = options;
  const meters = createMeters(options);
  const framing = options.framing ?? meters[0]?.setup.family.framing ?? 'wrapper';
  const { metersPerPort = METERS_PER_PORT[framing] } = options;
  const portCount = Math.ceil(meters.length / metersPerPort);
  checkRange('sessions', sessions, 1, MAX_SESSIONS);
  checkRange('metersPerPort', metersPerPort, 1, METERS_PER_PORT[framing]);
  checkRange('The number of ports', portCount, 1, MAX_PORTS);
  checkRange('port', port, 0, LAST_PORT - portCount + 1);

  if (options.pushTo !== undefined) {
    const target = parsePushTarget(options.pushTo);
    for (const meter of meters)
      meter.onPush = (apdus) => sendPush(target, meter, apdus).catch(onError);
  }

  const listeners: Listener[] = [];
  const fleet = new Fleet(meters, listeners, group);
  try {
    for (let index = 0; index < portCount; index++) {
      const endpoint = { host, port: port === 0 ? 0 : port + index, framing, sessions };
      const share = meters.slice(index * metersPerPort, (index + 1) * metersPerPort);
      listeners.push(await listen(endpoint, share, onError));
    }
  } catch (error) {
    await fleet.close();
    throw error;
  }
  return fleet;
}

function warn(error: unknown): void {
  process.emitWarning(`Simulator: ${failureOf(error).message}`);
}
