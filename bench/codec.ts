import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { captureObject, CLOCK_COLUMN, expandBuffer } from '@meterhead/cosem';
import { decodeData, fromHex, leavesOf, unprotect } from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { referenceJson, referencePath } from '../e2e/support/reference-data.js';
import { cpuMicroseconds } from './support/measure.js';

const ROWS = 5760;

export async function* codec() {
  const profile = fromHex(readFileSync(referencePath('bench/profile.hex'), 'utf8'));
  const values = [1, 2, 3, 4, 5].map((n) => captureObject(3, `1-0:${n}.8.0.255`));
  const rules = { zone: 'UTC', deviationSign: 'standard', observesDst: true };
  const decodeProfile = () =>
    expandBuffer(decodeData(profile), [CLOCK_COLUMN, ...values], { periodSeconds: 900, rules });
  const times = decodeProfile().map(({ time }) => time);
  assert.deepEqual(
    times,
    Array.from({ length: ROWS }, (_, row) => Date.UTC(2026, 0) + row * 900_000),
  );
  yield {
    work: 'decode a dated profile of 5,760 rows',
    figure: cpuMicroseconds(decodeProfile) / 1000,
    unit: 'ms',
  };

  const { apduHex, settings, expect } = referenceJson('bench/push.json');
  const [apdu, ek, ak] = [apduHex, settings.ek, settings.ak].map(fromHex);
  const decodePush = () => unprotect(apdu, { crypto: nodeCrypto, ek, ak }).apdu;
  assert.equal(leavesOf(decodePush().body).at(-1), expect.body.at(-1));
  yield { work: 'decrypt and decode a push', figure: cpuMicroseconds(decodePush), unit: 'µs' };
}
