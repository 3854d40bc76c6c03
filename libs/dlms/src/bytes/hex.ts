import { InputError } from '../errors.js';

const PAIRS = Array.from({ length: 256 }, (_, byte) =>
  byte.toString(16).toUpperCase().padStart(2, '0'),
);

/** Upper-case hex with no separators. */
export function toHex(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += PAIRS[byte] ?? '';
  return text;
}

/**
 * Reads hex as people paste it: either case, `0x` or `\x` prefixes, and spaces, commas, colons or
 * dashes between bytes. The text may be a key, so an error never quotes it.
 */
export function fromHex(text: string): Uint8Array {
  const groups = text.split(/[\s,:;-]+|(?=\\x)/).filter((group) => group !== '');
  const digits = groups.map(wholeBytes).join('');
  const bytes = new Uint8Array(digits.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = parseInt(digits.slice(2 * i, 2 * i + 2), 16);
  return bytes;
}

function wholeBytes(group: string, index: number): string {
  const digits = group.replace(/^(0x|\\x)/i, '');
  if (!/^[0-9a-f]+$/i.test(digits)) {
    throw new InputError('invalid-hex', `Group ${index + 1} has a character that is not hex.`);
  }
  if (digits !== group && digits.length === 1) return `0${digits}`;
  if (digits.length % 2 === 1) {
    throw new InputError('invalid-hex', `Group ${index + 1} has an odd number of hex digits.`);
  }
  return digits;
}
