import {
  AccessError,
  InputError,
  MeterheadError,
  data,
  type AttributeRef,
  type Data,
  type MethodRef,
  type ObjectRef,
} from '@meterhead/dlms';
import type { Service } from '../meter/faults.js';
import type { Caller, SimulatedObject } from './object.js';

const ALL_ATTRIBUTES = 0;

export function mayAccess(
  caller: Caller,
  ref: ObjectRef,
  service: Service,
  index: number,
): boolean {
  return caller.client?.rights({ classId: ref.classId, obis: ref.obis, service, index }) ?? true;
}

export function getAttribute(caller: Caller, ref: AttributeRef): Data {
  const object = find(caller, ref);
  if (ref.attribute === ALL_ATTRIBUTES) return getAll(caller, object);
  const attribute = object.attributes[ref.attribute];
  if (!attribute?.get || !mayAccess(caller, ref, 'get', ref.attribute)) throw denied();
  if (ref.access && !attribute.selectors?.includes(ref.access.selector)) {
    throw new AccessError('scope-of-access-violated');
  }
  try {
    return attribute.get(caller, ref.access);
  } catch (error) {
    throw asRefusal(error);
  }
}

export function setAttribute(caller: Caller, ref: AttributeRef, value: Data): void {
  const attribute = find(caller, ref).attributes[ref.attribute];
  if (!attribute?.set || !mayAccess(caller, ref, 'set', ref.attribute)) throw denied();
  try {
    attribute.set(value, caller);
  } catch (error) {
    throw asRefusal(error);
  }
}

export async function invokeMethod(
  caller: Caller,
  ref: MethodRef,
  parameter: Data | undefined,
): Promise<Data | undefined> {
  const method = find(caller, ref).methods[ref.method];
  if (!method || !mayAccess(caller, ref, 'action', ref.method)) throw denied();
  try {
    return await method(parameter, caller);
  } catch (error) {
    throw asRefusal(error);
  }
}

/** Attribute 0: all of them, with null-data for those that the caller may not read. */
function getAll(caller: Caller, object: SimulatedObject): Data {
  const length = Math.max(...Object.keys(object.attributes).map(Number));
  const values = Array.from({ length }, (_, position) => {
    const readable = mayAccess(caller, object, 'get', position + 1);
    return (readable ? object.attributes[position + 1]?.get?.(caller) : undefined) ?? data.null;
  });
  return data.structure(...values);
}

function find({ objects }: Caller, { classId, obis }: ObjectRef): SimulatedObject {
  const object = objects.find((candidate) => candidate.obis === obis);
  if (!object) throw new AccessError('object-undefined');
  if (object.classId !== classId) throw new AccessError('object-class-inconsistent');
  return object;
}

function denied(): AccessError {
  return new AccessError('read-write-denied');
}

/** A value of the wrong shape is the client's mistake, and is answered as a meter would. */
function asRefusal(error: unknown): unknown {
  const malformed =
    error instanceof InputError ||
    (error instanceof MeterheadError && error.code === 'unexpected-data');
  return malformed ? new AccessError('type-unmatched') : error;
}
