import { choice, flag, listOf, octets, sequence, u32, u8 } from './codec.js';
import { attributeRef, dataResult, outcome } from './fields.js';

export const getRequest = choice('form of get-request', 'form', {
  normal: [1, sequence({ invokeId: u8, attribute: attributeRef })],
  next: [2, sequence({ invokeId: u8, number: u32 })],
  'with-list': [3, sequence({ invokeId: u8, attributes: listOf(attributeRef) })],
});

export const getResponse = choice('form of get-response', 'form', {
  normal: [1, sequence({ invokeId: u8, result: dataResult })],
  'with-datablock': [
    2,
    sequence({ invokeId: u8, last: flag, number: u32, result: outcome(octets) }),
  ],
  'with-list': [3, sequence({ invokeId: u8, results: listOf(dataResult) })],
});
