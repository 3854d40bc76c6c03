import type { Data } from '../axdr/data.js';
import type { Obis } from '../logical-name.js';

export interface ObjectRef {
  readonly classId: number;
  readonly obis: Obis;
}

export interface SelectiveAccess {
  readonly selector: number;
  readonly parameters: Data;
}

export interface AttributeRef extends ObjectRef {
  readonly attribute: number;
  readonly access?: SelectiveAccess;
}

export interface MethodRef extends ObjectRef {
  readonly method: number;
}

/** One item of a list request: its value, or the meter's reason, such as `object-undefined`. */
export type ItemResult =
  { readonly ok: true; readonly data: Data } | { readonly ok: false; readonly reason: string };

/**
 * An open association. Blocks, list limits, ciphering and counters are dealt with inside.
 * When the meter refuses, the single forms throw an `AccessError` whose code is the reason.
 */
export interface Association {
  /** The meter's system title, if it gave one. */
  readonly serverTitle: Uint8Array | undefined;
  get(attribute: AttributeRef): Promise<Data>;
  /** Any number of attributes, in as few requests as the meter allows. */
  getMany(attributes: readonly AttributeRef[]): Promise<ItemResult[]>;
  set(attribute: AttributeRef, value: Data): Promise<void>;
  action(method: MethodRef, parameter?: Data): Promise<Data | undefined>;
  /** Never rejects: a failed release must not lose what was read. */
  release(): Promise<void>;
}
