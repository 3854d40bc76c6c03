import {
  InputError,
  type AttributeRef,
  type Data,
  type MethodRef,
  type Obis,
} from '@meterhead/dlms';
import { nothing, obis, type Codec, type ValueOf } from './codecs.js';

/** An attribute with the codec of its value, or a method with that of its parameter. */
export interface Member<Value = unknown> {
  readonly index: number;
  readonly codec: Codec<Value>;
}

type Members = Readonly<Record<string, Member>>;

export interface InterfaceClass<A extends Members = Members, M extends Members = Members> {
  readonly classId: number;
  readonly attributes: A;
  readonly methods: M;
}

/** An instance of a class. It serves wherever its class or an `ObjectRef` is asked for. */
export type CosemObject<Class extends InterfaceClass = InterfaceClass> = Class & {
  readonly obis: Obis;
};

export type AttributeName<Class extends InterfaceClass> = keyof Class['attributes'] & string;
export type MethodName<Class extends InterfaceClass> = keyof Class['methods'] & string;

export type AttributeValue<
  Class extends InterfaceClass,
  Name extends AttributeName<Class>,
> = ValueOf<Class['attributes'][Name]['codec']>;

export type MethodParameter<Class extends InterfaceClass, Name extends MethodName<Class>> = ValueOf<
  Class['methods'][Name]['codec']
>;

export function attribute<Value>(index: number, codec: Codec<Value>): Member<Value> {
  return { index, codec };
}

export function method(index: number): Member<undefined>;
export function method<Value>(index: number, parameter: Codec<Value>): Member<Value>;
export function method(index: number, parameter: Codec<unknown> = nothing): Member {
  return { index, codec: parameter };
}

/** Adds the logical name, which every class has as attribute 1. */
export function defineClass<A extends Members, M extends Members>(
  definition: InterfaceClass<A, M>,
): InterfaceClass<A & { logicalName: Member<Obis> }, M> {
  const attributes = { logicalName: attribute(1, obis), ...definition.attributes };
  return { ...definition, attributes };
}

export function cosemObject<Class extends InterfaceClass>(
  interfaceClass: Class,
  logicalName: Obis,
): CosemObject<Class> {
  return Object.assign({}, interfaceClass, { obis: logicalName });
}

export function attributeOf<Target extends CosemObject>(
  object: Target,
  name: AttributeName<Target>,
): AttributeRef {
  const { index } = memberOf(object.attributes, name);
  return { classId: object.classId, obis: object.obis, attribute: index };
}

export function methodOf<Target extends CosemObject>(
  object: Target,
  name: MethodName<Target>,
): MethodRef {
  const { index } = memberOf(object.methods, name);
  return { classId: object.classId, obis: object.obis, method: index };
}

export function decodeAttribute<Class extends InterfaceClass, Name extends AttributeName<Class>>(
  owner: Class,
  name: Name,
  value: Data,
): AttributeValue<Class, Name> {
  return memberOf(owner.attributes, name).codec.decode(value) as AttributeValue<Class, Name>;
}

export function encodeAttribute<Class extends InterfaceClass, Name extends AttributeName<Class>>(
  owner: Class,
  name: Name,
  value: AttributeValue<Class, Name>,
): Data {
  return memberOf(owner.attributes, name).codec.encode(value);
}

export function decodeParameter<Class extends InterfaceClass, Name extends MethodName<Class>>(
  owner: Class,
  name: Name,
  value: Data | undefined,
): MethodParameter<Class, Name> {
  return memberOf(owner.methods, name).codec.decode(value) as MethodParameter<Class, Name>;
}

/** The parameter may be left out for a method that takes none. */
export function encodeParameter<Class extends InterfaceClass, Name extends MethodName<Class>>(
  owner: Class,
  name: Name,
  value?: MethodParameter<Class, Name>,
): Data {
  return memberOf(owner.methods, name).codec.encode(value);
}

function memberOf(members: Members, name: string): Member {
  const member = Object.hasOwn(members, name) ? members[name] : undefined;
  if (member) return member;
  const known = Object.keys(members).join(', ') || 'none';
  throw new InputError('unknown-member', `The class has no "${name}". It has: ${known}.`);
}
