import { choice, listOf, optional, sequence, u32, u8 } from './codec.js';
import type { Codec, ValueOf } from './codec.js';
import { anyData, dataBlock, dataResult, methodRef } from './fields.js';
import { actionResult } from './results.js';

const methods = listOf(methodRef);
const optionalResult = optional(dataResult);

/** Some meters end the response at the result, without the flag for return parameters. */
const returned: typeof optionalResult = {
  read: (reader) => (reader.remaining === 0 ? undefined : optionalResult.read(reader)),
  write: (writer, value) => optionalResult.write(writer, value),
};

export const methodOutcome = sequence({ result: actionResult, returned });

export type MethodOutcome = ValueOf<typeof methodOutcome>;

export const methodOutcomes: Codec<readonly MethodOutcome[]> = listOf(methodOutcome);

export const actionRequest = choice('form of action-request', 'form', {
  normal: [1, sequence({ invokeId: u8, method: methodRef, parameter: optional(anyData) })],
  'next-pblock': [2, sequence({ invokeId: u8, number: u32 })],
  'with-list': [3, sequence({ invokeId: u8, methods, parameters: listOf(anyData) })],
  'with-first-pblock': [4, sequence({ invokeId: u8, method: methodRef, block: dataBlock })],
  'with-list-and-first-pblock': [5, sequence({ invokeId: u8, methods, block: dataBlock })],
  'with-pblock': [6, sequence({ invokeId: u8, block: dataBlock })],
});

export const actionResponse = choice('form of action-response', 'form', {
  normal: [1, sequence({ invokeId: u8, outcome: methodOutcome })],
  'with-pblock': [2, sequence({ invokeId: u8, block: dataBlock })],
  'with-list': [3, sequence({ invokeId: u8, outcomes: methodOutcomes })],
  'next-pblock': [4, sequence({ invokeId: u8, number: u32 })],
});
