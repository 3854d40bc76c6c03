import type { MethodOutcome } from '../apdu/action.js';
import { encodeApdu, type Apdu } from '../apdu/apdu.js';
import type { Conformance } from '../apdu/conformance.js';
import type { Outcome } from '../apdu/fields.js';
import { AccessError, asActionResult, asDataAccessResult } from '../apdu/results.js';
import type { DataAccessResult } from '../apdu/results.js';
import { data, type Data } from '../axdr/data.js';
import { UnexpectedDataError } from '../axdr/expect.js';
import type { AttributeRef, MethodRef, ShortNameRef } from '../client/association.js';
import type { ClientIdentity, LogicalDevice } from './logical-device.js';
import { Refusal } from './refusal.js';

export interface CallLimits {
  readonly conformance: readonly Conformance[];
  readonly maxReferences: number;
  /** The size of the largest plain reply that fits once protected. */
  readonly room: number;
}

/** One request's way to the device, which keeps to the agreed terms and turns errors to results. */
export class ServiceCall {
  constructor(
    private readonly device: LogicalDevice,
    private readonly client: ClientIdentity,
    readonly limits: CallLimits,
  ) {}

  supports(service: Conformance): boolean {
    return this.limits.conformance.includes(service);
  }

  require(service: Conformance): void {
    if (!this.supports(service)) throw new Refusal('service-not-supported');
  }

  /** Admits a list, with the values that must pair with it. */
  requireList(references: readonly unknown[], values = references): void {
    if (references.length > 1) this.require('multiple-references');
    if (references.length > this.limits.maxReferences || values.length !== references.length) {
      throw new Refusal('operation-not-possible');
    }
  }

  /** Whether a reply must go in its service's own blocks. */
  needsBlocks(reply: Apdu, blockService: Conformance): boolean {
    if (this.supports('general-block-transfer') || !this.supports(blockService)) return false;
    return encodeApdu(reply).length > this.limits.room;
  }

  get(attribute: AttributeRef): Promise<Outcome<Data>> {
    return attempt(() => {
      this.checkAttribute(attribute, 'attribute0-supported-with-get');
      return this.device.get(attribute, this.client);
    });
  }

  set(attribute: AttributeRef, value: Data = data.null): Promise<DataAccessResult> {
    return resultOf(() => {
      this.checkAttribute(attribute, 'attribute0-supported-with-set');
      return this.device.set(attribute, value, this.client);
    });
  }

  async action(method: MethodRef, parameter: Data | undefined): Promise<MethodOutcome> {
    const given = parameter?.type === 'null-data' ? undefined : parameter;
    const outcome = await attempt(() => this.device.action(method, given, this.client));
    if (!outcome.ok) return { result: asActionResult(outcome.reason) };
    return { result: 'success', returned: outcome.data && { ok: true, data: outcome.data } };
  }

  read(variable: ShortNameRef): Promise<Outcome<Data>> {
    return attempt(() => {
      if (!this.device.read) throw new AccessError('object-undefined');
      return this.device.read(variable, this.client);
    });
  }

  write(variable: ShortNameRef, value: Data = data.null): Promise<DataAccessResult> {
    return resultOf(() => {
      if (!this.device.write) throw new AccessError('read-write-denied');
      return this.device.write(variable, value, this.client);
    });
  }

  private checkAttribute({ attribute, access }: AttributeRef, wholeObject: Conformance): void {
    const unsupported =
      (attribute === 0 && !this.supports(wholeObject)) ||
      (access !== undefined && !this.supports('selective-access'));
    if (unsupported) throw new AccessError('scope-of-access-violated');
  }
}

/** The items of a list take effect in order. */
export async function inOrder<Item, Result>(
  items: readonly Item[],
  serve: (item: Item, index: number) => Promise<Result>,
): Promise<Result[]> {
  const results: Result[] = [];
  for (const [index, item] of items.entries()) results.push(await serve(item, index));
  return results;
}

async function attempt<T>(call: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { ok: true, data: await call() };
  } catch (error) {
    if (error instanceof AccessError) return { ok: false, reason: asDataAccessResult(error.code) };
    if (error instanceof UnexpectedDataError) return { ok: false, reason: 'type-unmatched' };
    throw error;
  }
}

async function resultOf(call: () => unknown): Promise<DataAccessResult> {
  const outcome = await attempt(call);
  return outcome.ok ? 'success' : outcome.reason;
}
