import { createHash } from 'node:crypto';
import { failureOf, InputError } from '@meterhead/dlms';
import avro, { type Schema, type Type } from 'avsc';
import { asBuffer } from '../packing.js';

/** avsc knows only Buffers. */
class PlainBytes extends avro.types.LogicalType {
  protected override _fromValue(value: Uint8Array): Uint8Array {
    return new Uint8Array(value);
  }

  protected override _toValue(value: unknown): Buffer | undefined {
    return value instanceof Uint8Array ? asBuffer(value) : undefined;
  }

  protected override _resolve(writer: Type): unknown {
    return writer instanceof PlainBytes ? (value: Uint8Array) => value : undefined;
  }
}

export function parseSchema(text: string): Type {
  try {
    return avro.Type.forSchema(JSON.parse(text) as Schema, {
      wrapUnions: false,
      omitRecordMethods: true,
      typeHook: (schema) => (schema === 'bytes' ? new PlainBytes({ type: 'bytes' }) : undefined),
    });
  } catch (error) {
    throw new InputError('invalid-schema', `Not an Avro schema: ${failureOf(error).message}`);
  }
}

/**
 * A positive 32-bit id taken from the text. Replicas agree on it without asking each other, and
 * topics stay readable after the database has been restored or replaced.
 */
export function schemaIdOf(text: string): number {
  return createHash('sha256').update(text).digest().readUInt32BE() >>> 1;
}

/** Old and new replicas run side by side, so each version must read every other. */
export function incompatibilities(candidate: string, earlier: readonly string[]): string[] {
  const next = parseSchema(candidate);
  return earlier.flatMap((text) => {
    const previous = parseSchema(text);
    return [
      ...readingProblem(next, previous, 'It cannot read messages of an earlier version'),
      ...readingProblem(previous, next, 'An earlier version cannot read its messages'),
    ];
  });
}

function readingProblem(reader: Type, writer: Type, problem: string): string[] {
  try {
    reader.createResolver(writer);
    return [];
  } catch (error) {
    return [`${problem}: ${failureOf(error).message}.`];
  }
}
