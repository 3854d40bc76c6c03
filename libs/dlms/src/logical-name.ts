import { InputError } from './errors.js';

/** An OBIS code in its one canonical spelling, `1-0:1.8.0.255`, so that `===` compares codes. */
export type Obis = string;

const CANONICAL = /^(\d{1,3})-(\d{1,3}):(\d{1,3})\.(\d{1,3})\.(\d{1,3})\.(\d{1,3})$/;

/** The six value groups A to F, as they travel on the wire. */
export function obisToBytes(obis: Obis): Uint8Array {
  const groups = CANONICAL.exec(obis);
  const bytes = new Uint8Array(6);
  for (let index = 0; index < bytes.length; index++) {
    const group = Number(groups?.[index + 1]);
    if (!(group <= 255)) {
      throw new InputError('invalid-obis', `"${obis}" is not an OBIS code such as 1-0:1.8.0.255.`);
    }
    bytes[index] = group;
  }
  return bytes;
}

export function obisFromBytes(bytes: Uint8Array): Obis {
  if (bytes.length !== 6) {
    throw new InputError('invalid-obis', `An OBIS code has 6 bytes, not ${bytes.length}.`);
  }
  const group = (index: number): number => bytes[index] ?? 0;
  return `${group(0)}-${group(1)}:${group(2)}.${group(3)}.${group(4)}.${group(5)}`;
}
