/** x^16 + x^12 + x^5 + 1, least significant bit first (ISO/IEC 13239). */
const POLYNOMIAL = 0x8408;

const TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  return remainder;
});

/** The header or frame check sequence, as a big-endian number in the order that it is sent. */
export function checkSequence(bytes: Uint8Array): number {
  let remainder = 0xffff;
  for (const byte of bytes) remainder = (remainder >>> 8) ^ (TABLE[(remainder ^ byte) & 0xff] ?? 0);
  remainder ^= 0xffff;
  return ((remainder & 0xff) << 8) | (remainder >>> 8);
}

export function endsWithCheckSequence(bytes: Uint8Array): boolean {
  const sent = ((bytes.at(-2) ?? 0) << 8) | (bytes.at(-1) ?? 0);
  return checkSequence(bytes.subarray(0, -2)) === sent;
}
