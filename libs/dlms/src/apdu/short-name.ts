import { choice, flag, listOf, octets, optional, sequence, u16, type ValueOf } from './codec.js';
import { anyData, selectiveAccess } from './fields.js';
import { dataAccessResult } from './results.js';

const block = sequence({ last: flag, number: u16, bytes: octets });

const variables = listOf(
  choice('variable access', 'kind', {
    name: [2, sequence({ name: u16 })],
    parameterized: [4, sequence({ name: u16, access: selectiveAccess })],
    'block-number': [5, sequence({ number: u16 })],
    'read-block': [6, block],
    'write-block': [7, sequence({ last: flag, number: u16 })],
  }),
);

export const readResults = listOf(
  choice('read result', 'kind', {
    data: [0, sequence({ data: anyData })],
    error: [1, sequence({ reason: dataAccessResult })],
    block: [2, block],
    'block-number': [3, sequence({ number: u16 })],
  }),
);

const writeResults = listOf(
  choice('write result', 'kind', {
    success: [0, sequence({})],
    error: [1, sequence({ reason: dataAccessResult })],
    'block-number': [2, sequence({ number: u16 })],
  }),
);

export type VariableAccess = ValueOf<typeof variables>[number];
export type ReadResult = ValueOf<typeof readResults>[number];
export type WriteResult = ValueOf<typeof writeResults>[number];

export const readRequest = sequence({ variables });
export const readResponse = sequence({ results: readResults });
export const writeRequest = sequence({ variables, values: listOf(anyData) });
export const writeResponse = sequence({ results: writeResults });
export const informationReport = sequence({
  time: optional(octets),
  variables,
  values: listOf(anyData),
});
