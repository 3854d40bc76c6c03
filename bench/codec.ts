import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { captureObject, CLOCK_COLUMN, expandBuffer } from '@meterhead/cosem';
import { decodeData, fromHex, leavesOf, toHex, unprotect } from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { referenceJson, referencePath } from '../e2e/support/reference-data.js';
import { peerDecodes } from './peer.js';
import { cpuMicroseconds } from './support/measure.js';

const ROWS = 5760;
const SPEED_RATIO = { work: '  our speed against it', unit: '×' };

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
  const profileUs = cpuMicroseconds(decodeProfile);
  yield { work: 'decode a dated profile of 5,760 rows', figure: profileUs / 1000, unit: 'ms' };
  const theirProfile = await peerDecodes({ work: 'profile', hex: toHex(profile) });
  assert.deepEqual(theirProfile.times, times);
  yield { work: '  Gurux Java', figure: theirProfile.microseconds / 1000, unit: 'ms' };
  yield { ...SPEED_RATIO, figure: theirProfile.microseconds / profileUs, atLeast: 1.5 };

  const { hex, apduHex, settings, expect } = referenceJson('bench/push.json');
  const [apdu, ek, ak] = [apduHex, settings.ek, settings.ak].map(fromHex);
  const decodePush = () => unprotect(apdu, { crypto: nodeCrypto, ek, ak }).apdu;
  assert.equal(leavesOf(decodePush().body).at(-1), expect.body.at(-1));
  const pushUs = cpuMicroseconds(decodePush);
  yield { work: 'decrypt and decode a push', figure: pushUs, unit: 'µs' };
  const theirPush = await peerDecodes({ work: 'push', hex, ek: settings.ek, ak: settings.ak });
  assert.equal(Number(theirPush.lastValue), expect.body.at(-1));
  yield { work: '  Gurux Java', figure: theirPush.microseconds, unit: 'µs' };
  yield { ...SPEED_RATIO, figure: theirPush.microseconds / pushUs, atLeast: 1 };
}
