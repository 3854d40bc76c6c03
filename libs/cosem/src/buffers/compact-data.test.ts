import { readFileSync } from 'node:fs';
import { DecodeError, asText, data, fromHex } from '@meterhead/dlms';
import fc from 'fast-check';
import {
  describeWithReferenceData,
  referencePath,
} from '../../../../e2e/support/reference-data.js';
import { decodeCompactData } from './compact-data.js';

const plain = (item) => (item.type === 'octet-string' ? asText(item) : item.value);

describeWithReferenceData("the Blue Book's examples of compact data", () => {
  /** The hex that ends the row of the example that refers to this table. */
  function example(subject, table) {
    const text = readFileSync(referencePath('specs/cosem-blue-book-14-excerpt.txt'), 'utf8');
    const row = new RegExp(
      `For the ${subject},? see column \\d of Table ${table}\\. +([0-9A-F ]+)`,
    );
    return fromHex(row.exec(text)[1]);
  }
  const decode = (table) =>
    decodeCompactData(example('values', table), example('data types', table));

  test('daily billing data', () => {
    const indexes = [6422483, 865234, 1234567, 2345678];
    expect(decode(6).value.map(plain)).toEqual([
      0,
      1374573317,
      0x29,
      0x18,
      ...indexes,
      'ABCDEF',
      7890,
    ]);
  });

  test('diagnostic and alarm data', () => {
    expect(decode(9).value.map(plain)).toEqual([
      1,
      0x4200,
      0x4108,
      0x4308,
      763,
      'ABCDEFGH',
      1532,
      'DEFGHIJK',
    ]);
  });

  test('a logbook, whose length is in the buffer', () => {
    const buffer = fromHex(`02 32 ${'51EE5305 29 '.repeat(50)}`);
    const entry = data.structure(data.doubleLongUnsigned(1374573317), data.unsigned(0x29));
    expect(decodeCompactData(buffer, example('data types', 13))).toEqual(
      data.structure(data.unsigned(2), data.array(Array(50).fill(entry))),
    );
  });
});

test.each([
  ['a short buffer', '01 00', '02 02 11 12', 'truncated'],
  ['a buffer of another template', '01 0000 07', '02 02 11 12', 'trailing-bytes'],
  ['an absurd length', '84 FFFFFFFF', '01 00', 'truncated'],
  ['deep nesting', '00', `${'01'.repeat(100)}11`, 'too-deep'],
])('refuses %s', (_, buffer, template, code) => {
  expect(() => decodeCompactData(fromHex(buffer), fromHex(template))).toThrow(
    expect.objectContaining({ code }),
  );
});

test('any bytes give values or a DecodeError', () => {
  const bytes = fc.uint8Array({ max: 28, maxLength: 12 });
  const typed = fc.property(bytes, bytes, (buffer, template) => {
    try {
      return 'type' in decodeCompactData(buffer, template);
    } catch (error) {
      return error instanceof DecodeError;
    }
  });
  fc.assert(typed, { seed: 1, numRuns: 3000 });
});
