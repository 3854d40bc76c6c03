import {
  classInfo,
  decodeAttribute,
  decodeParameter,
  encodeAttribute,
  type AttributeName,
  type AttributeValue,
  type CaptureObject,
  type CosemObject,
  type MethodName,
  type MethodParameter,
} from '@meterhead/cosem';
import type { Data, ObjectRef, SelectiveAccess } from '@meterhead/dlms';
import type { ClientSpec } from '../meter/clients.js';
import type { LedgerReading, Quantity } from './quantity.js';

/** Who makes a request. Scripts, pushes and tests act as the meter itself, with no client. */
export interface Caller {
  readonly client?: ClientSpec;
  readonly title?: Uint8Array | undefined;
  /** The objects of the logical device that was addressed. */
  readonly objects: readonly SimulatedObject[];
}

export interface Attribute<Value = Data> {
  get?(caller: Caller, access?: SelectiveAccess): Value;
  set?(value: Value, caller: Caller): void;
  /** The selectors that `get` understands. */
  readonly selectors?: readonly number[];
}

type Outcome = Data | undefined;
export type Method<Parameter = Outcome> = (
  parameter: Parameter,
  caller: Caller,
) => Outcome | Promise<Outcome>;

/** What an object offers beyond the protocol. */
export interface Extras {
  readonly version?: number;
  /** A register's true value, for the ledger. */
  readonly quantity?: Quantity;
  /** A profile's true rows, under the name by which the ledger gives them. */
  readonly series?: { readonly name: string; readings(from: number, to: number): LedgerReading[] };
  /** An event log's name, and the events that it holds. */
  readonly log?: { readonly name: string; events(): readonly { time: number; code: number }[] };
  /** What a push setup would send. */
  readonly pushList?: () => readonly CaptureObject[];
  /** The client under whose keys a push setup sends, if not the family's. */
  readonly pushClient?: string;
  /** Does whatever has fallen due. It is called before each request. */
  readonly catchUp?: (caller: Caller) => Promise<void>;
  /** Things that happen at the meter, such as `manual-reconnect`, by name. */
  readonly stimuli?: Readonly<Record<string, () => void>>;
}

/** An object by numbers. It refuses a request by throwing an `AccessError`. */
export interface SimulatedObject extends ObjectRef, Extras {
  readonly version: number;
  readonly attributes: Readonly<Record<number, Attribute>>;
  readonly methods: Readonly<Record<number, Method>>;
}

export interface Behaviour<Target extends CosemObject> extends Extras {
  readonly attributes?: {
    readonly [Name in AttributeName<Target>]?: Attribute<AttributeValue<Target, Name>>;
  };
  readonly methods?: {
    readonly [Name in MethodName<Target>]?: Method<MethodParameter<Target, Name>>;
  };
}

/** Gives an object behaviour in names and plain values. What is left out is refused. */
export function implement<Target extends CosemObject>(
  target: Target,
  behaviour: Behaviour<Target>,
): SimulatedObject {
  const object: CosemObject = target;
  const { classId, obis } = object;
  const attributes: Record<number, Attribute> = {
    1: { get: () => encodeAttribute(object, 'logicalName', obis) },
  };
  const named = (behaviour.attributes ?? {}) as Record<string, Attribute<unknown>>;
  for (const [name, plain] of Object.entries(named)) {
    attributes[object.attributes[name]?.index ?? 0] = {
      selectors: plain.selectors,
      get:
        plain.get &&
        ((caller, access) => encodeAttribute(object, name, plain.get?.(caller, access))),
      set:
        plain.set && ((value, caller) => plain.set?.(decodeAttribute(object, name, value), caller)),
    };
  }

  const methods: Record<number, Method> = {};
  const actions = (behaviour.methods ?? {}) as Record<string, Method<unknown>>;
  for (const [name, run] of Object.entries(actions)) {
    methods[object.methods[name]?.index ?? 0] = (parameter, caller) =>
      run(decodeParameter(object, name, parameter), caller);
  }

  const version = behaviour.version ?? classInfo(classId)?.version ?? 0;
  // Several times faster than a spread here, and every session builds a meter's objects.
  return Object.assign({}, behaviour, { classId, obis, version, attributes, methods });
}

export function fixed<const Value>(value: Value): Attribute<Value> {
  return { get: () => value };
}

/** An attribute that clients may write. `onSet` runs first, and may refuse by throwing. */
export function stored<Value>(
  initial: Value,
  onSet?: (value: Value) => void,
): Attribute<Value> & { value: Value } {
  const attribute = {
    value: initial,
    get: () => attribute.value,
    set(value: Value): void {
      onSet?.(value);
      attribute.value = value;
    },
  };
  return attribute;
}

/** A method that returns no data. */
export function command<Parameter>(
  run: (parameter: Parameter, caller: Caller) => void,
): Method<Parameter> {
  return (parameter, caller) => {
    run(parameter, caller);
    return undefined;
  };
}
