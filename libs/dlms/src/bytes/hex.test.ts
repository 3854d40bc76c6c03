import { fromHex, toHex } from './hex.js';

test.each([
  '7E0AFF',
  '7e 0a ff',
  '0x7E, 0xA, 0xFF',
  '7E:0A:FF',
  '7E-0A\r\nFF\n',
  '\\x7e\\x0a\\xff',
])('reads %j', (text) => expect(toHex(fromHex(text))).toBe('7E0AFF'));

test.each(['7E A', '7E0', '7G'])('refuses %j without quoting it', (text) => {
  expect(() => fromHex(text)).toThrow(/^Group \d has [a-z ]+\.$/);
});
