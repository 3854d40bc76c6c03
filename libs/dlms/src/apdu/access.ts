import { choice, listOf, octets, optional, sequence, u32, type ValueOf } from './codec.js';
import { anyData, attributeFields, methodRef, selectiveAccess } from './fields.js';
import { actionResult, dataAccessResult } from './results.js';

const whole = sequence({ attribute: sequence(attributeFields) });
const selected = sequence({ attribute: sequence({ ...attributeFields, access: selectiveAccess }) });

const specification = choice('access request', 'service', {
  get: [1, whole],
  set: [2, whole],
  action: [3, sequence({ method: methodRef })],
  'get-with-selection': [4, selected],
  'set-with-selection': [5, selected],
});

const result = choice('access result', 'service', {
  get: [1, sequence({ result: dataAccessResult })],
  set: [2, sequence({ result: dataAccessResult })],
  action: [3, sequence({ result: actionResult })],
});

export type AccessSpecification = ValueOf<typeof specification>;
export type AccessResult = ValueOf<typeof result>;

export const accessRequest = sequence({
  longInvokeId: u32,
  dateTime: octets,
  requests: listOf(specification),
  values: listOf(anyData),
});

export const accessResponse = sequence({
  longInvokeId: u32,
  dateTime: octets,
  requests: optional(listOf(specification)),
  values: listOf(anyData),
  results: listOf(result),
});
