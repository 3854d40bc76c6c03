import { parseYaml } from './yaml.js';

const TEXT = 'id: a\nname: Zähler\n';

test.each([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${TEXT}`)],
  ['UTF-16 with a mark', Buffer.from(`\uFEFF${TEXT}`, 'utf16le')],
  ['big-endian UTF-16 without one', Buffer.from(TEXT, 'utf16le').swap16()],
  ['lines that end in CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
])('reads %s', (_, bytes) => expect(parseYaml(bytes)).toEqual({ id: 'a', name: 'Zähler' }));

test('names the line that is in a legacy code page', () => {
  expect(() => parseYaml(Buffer.from(TEXT, 'latin1'))).toThrow('Line 2 is not UTF-8.');
});
