import { InputError, failureOf, toHex, type Obis } from '@meterhead/dlms';
import { stringify } from 'csv-stringify/sync';
import pLimit from 'p-limit';
import type { VirtualMeter } from '../meter/meter.js';
import { attach, type AttachOptions } from './attach.js';
import type { Attachment } from './attachment.js';
import { createMeters, type MeterOptions } from './create-meters.js';
import { parsePushTarget, sendPush } from './pushes.js';

export interface FleetOptions extends MeterOptions, AttachOptions {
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

const CONCURRENT_PUSHES = 32;

/** Simulated meters that are connected. */
export class Fleet {
  constructor(
    readonly meters: readonly VirtualMeter[],
    private readonly attachments: readonly Attachment[],
    private readonly group: string,
  ) {}

  get ports(): number[] {
    return this.attachments.flatMap(({ port }) => port ?? []);
  }

  meter(id: string): VirtualMeter {
    const meter = this.meters.find((candidate) => candidate.id === id);
    if (meter) return meter;
    throw new InputError('unknown-meter', `The simulated fleet has no meter ${id}.`);
  }

  /** A row for each meter, with its credentials as they stand now. */
  *inventory(): Generator<InventoryRow> {
    for (const attachment of this.attachments) {
      for (const [position, meter] of attachment.meters.entries()) {
        const { family, timeZone, clients } = meter.setup;
        const secrets = clients.flatMap((client) =>
          Object.entries(meter.credentials.columnsOf(client)),
        );
        yield {
          id: meter.id,
          profile: family.profile,
          time_zone: timeZone,
          link: attachment.linkOf(meter, position),
          system_title: toHex(meter.systemTitle),
          group: this.group,
          ...family.inventoryColumns?.(meter),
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
    await Promise.all(this.attachments.map((attachment) => attachment.close()));
  }
}

export async function startFleet(options: FleetOptions = {}): Promise<Fleet> {
  const { group = 'simulated', onError = warn } = options;
  const meters = createMeters(options);
  if (options.pushTo !== undefined) {
    const target = parsePushTarget(options.pushTo);
    for (const meter of meters)
      meter.onPush = (apdus) => sendPush(target, meter, apdus).catch(onError);
  }

  const attachments: Attachment[] = [];
  const fleet = new Fleet(meters, attachments, group);
  try {
    for await (const attachment of attach(meters, options, onError)) {
      attachments.push(attachment);
      for (const meter of attachment.push ? attachment.meters : []) {
        meter.onPush ??= async (apdus) => attachment.push?.(meter, apdus).catch(onError);
      }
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
