import { choice, listOf, sequence, u32, u8 } from './codec.js';
import { anyData, attributeRef, dataBlock } from './fields.js';
import { dataAccessResult } from './results.js';

const attributes = listOf(attributeRef);
const results = listOf(dataAccessResult);

export const setRequest = choice('form of set-request', 'form', {
  normal: [1, sequence({ invokeId: u8, attribute: attributeRef, value: anyData })],
  'with-first-datablock': [
    2,
    sequence({ invokeId: u8, attribute: attributeRef, block: dataBlock }),
  ],
  'with-datablock': [3, sequence({ invokeId: u8, block: dataBlock })],
  'with-list': [4, sequence({ invokeId: u8, attributes, values: listOf(anyData) })],
  'with-list-and-first-datablock': [5, sequence({ invokeId: u8, attributes, block: dataBlock })],
});

export const setResponse = choice('form of set-response', 'form', {
  normal: [1, sequence({ invokeId: u8, result: dataAccessResult })],
  datablock: [2, sequence({ invokeId: u8, number: u32 })],
  'last-datablock': [3, sequence({ invokeId: u8, result: dataAccessResult, number: u32 })],
  'last-datablock-with-list': [4, sequence({ invokeId: u8, results, number: u32 })],
  'with-list': [5, sequence({ invokeId: u8, results })],
});
