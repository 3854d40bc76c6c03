import fc from 'fast-check';
import { describeWithReferenceData, referenceSet } from '../../../../e2e/support/reference-data.js';
import {
  apduTypeOf,
  decodeApdu,
  DecodeError,
  describeTrace,
  encodeApdu,
  fromHex,
  MeterheadError,
  nobleCrypto,
  toHex,
  unprotect,
} from '../index.js';
import { mutated } from '../testing/arbitraries.js';
import { apdusOf } from '../testing/transcripts.js';

const seeded = { seed: 62056, numRuns: 3000 };

test.each([
  ['D8010600000100', { serviceError: 'invocation-counter-error', expectedCounter: 256 }],
  ['C401C10163', { result: { ok: false, reason: 'unknown-99' } }],
  ['C503C10000000002', { form: 'last-datablock', result: 'success', number: 2 }],
  ['C704C100000001', { form: 'next-pblock', number: 1 }],
  ['C001C100010000600100FFFE00', { attribute: { attribute: -2 } }],
  ['104000000700', { type: 'data-notification-confirm', longInvokeId: 0x40000007 }],
  ['E0C30002000101AA', { last: true, streaming: true, window: 3, number: 2, acknowledged: 1 }],
])('%s decodes and encodes', (hex, fields) => {
  const apdu = decodeApdu(fromHex(hex));
  expect(apdu).toMatchObject(fields);
  expect(toHex(encodeApdu(apdu))).toBe(hex);
});

test('spans tie each field to its bytes', () => {
  const spans = [];
  decodeApdu(fromHex('C401C100120921'), spans);
  const places = spans.map(({ name, start, end }) => `${name} ${start}-${end}`);
  expect(places).toEqual(['type 0-1', 'form 1-2', 'invokeId 2-3', 'result 3-7']);
});

describeWithReferenceData('recorded APDUs', () => {
  const recorded = () =>
    referenceSet('transcripts')
      .flatMap(apdusOf)
      .flatMap(({ wire, plain }) => [wire, plain]);

  test('encode to the same bytes, but for the malformed release response', () => {
    for (const bytes of recorded()) {
      const again = encodeApdu(decodeApdu(bytes));
      if (apduTypeOf(bytes) === 'rlre') expect(again[1]).toBe(again.length - 2);
      else expect(toHex(again)).toBe(toHex(bytes));
    }
  });

  test('when damaged, give a typed error or an APDU that survives a round trip', () => {
    const keys = { crypto: nobleCrypto, ek: new Uint8Array(16), senderTitle: new Uint8Array(8) };
    const damaged = fc.property(mutated(fc.constantFrom(...recorded())), (bytes) => {
      describeTrace({ direction: 'sent', wire: bytes });
      let apdu;
      try {
        apdu = decodeApdu(bytes);
      } catch (error) {
        expect(error).toBeInstanceOf(DecodeError);
        return expect(error.offset).toBeLessThanOrEqual(bytes.length);
      }
      expect(decodeApdu(encodeApdu(apdu))).toEqual(apdu);
      try {
        expect(unprotect(bytes, keys).protection.authenticated).toBe(false);
      } catch (error) {
        expect(error).toBeInstanceOf(MeterheadError);
      }
    });
    fc.assert(damaged, seeded);
  });

  test('captured association APDUs have the published fields', () => {
    const captures = referenceSet('captures').filter(
      ({ layer, expect: { apdu } }) => layer === 'apdu' && ['aarq', 'aare'].includes(apdu),
    );
    expect(captures.length).toBeGreaterThan(10);
    for (const {
      hex,
      keys,
      expect: { fields },
    } of captures) {
      const apdu = decodeApdu(fromHex(hex));
      expect(apdu.applicationContext).toBe(fields.applicationContext);
      expect(apdu.mechanism).toBe(fields.mechanism);
      if (!fields.userInformation) continue;
      const given = keys && { ek: fromHex(keys.ek), ak: fromHex(keys.ak) };
      const opened = unprotect(apdu.userInformation, {
        ...given,
        crypto: nobleCrypto,
        senderTitle: apdu.systemTitle,
      });
      expect(toHex(opened.plain)).toBe(fields.userInformation);
      expect(opened.apdu.maxPduSize).toBe(fields.maxPduSize);
    }
  });
});
