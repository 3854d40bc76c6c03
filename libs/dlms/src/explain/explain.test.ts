import { encodeWrapper, explain, fromHex, nobleCrypto, readCapture, toHex } from '../index.js';

const options = { crypto: nobleCrypto };
const response = fromHex('C4 01 C1 00 12 0921');
const utf8 = (text) => new TextEncoder().encode(text);

test.each([
  ['plain', utf8('c401c\r\n100120921')],
  ['source code', utf8('{0xC4, 0x01, 0xc1, 0x0, // header\n 0x12, 0x09, 0x21};')],
  ['escapes', utf8('"\\xc4\\x01\\xc1\\x00\\x12\\x09\\x21"')],
  ['a log', utf8('# meter 7\nRX: 10:02:41 C4 01 C1 00\n[10:02:42] <- 12-09-21')],
  ['xxd', utf8('00000000: c401 c100 1209 21                        ......!')],
  ['hexdump', utf8('00000000  c4 01 c1 00 12 09 21      |......!|\n00000007\n')],
  ['UTF-16', Buffer.from('\ufeffC401C100120921\r\n', 'utf16le')],
  ['binary', response],
])('reads a capture given as %s', (_, content) => {
  expect(toHex(readCapture(content))).toBe(toHex(response));
});

test('text that is not hex is refused by line', () => {
  expect(() => readCapture(utf8('C4 01\nC1 0O'))).toThrow(/Line 2/);
});

test('each field is tied to its bytes', () => {
  const [{ views }] = explain(encodeWrapper(1, 16, response), options);
  const bytesOf = ({ bytes }, { start, end }) => toHex(bytes.subarray(start, end));
  expect(views[0].nodes.map((node) => bytesOf(views[0], node))).toEqual([
    '0001',
    '0001',
    '0010',
    '0007',
    toHex(response),
  ]);
  const [value] = views[1].nodes.at(-1).children;
  expect([bytesOf(views[1], value), value.text]).toEqual(['120921', 'long-unsigned 2337']);
});

test('a bad message spoils none after it', () => {
  const frames = [response.subarray(0, 6), response].map((apdu) =>
    toHex(encodeWrapper(1, 16, apdu)),
  );
  const found = explain(fromHex(frames.join('')), options);
  expect(found.map((item) => item.error?.code ?? item.apdu.type)).toEqual([
    'truncated',
    'get-response',
  ]);
});

test('APDUs pasted one after another are told apart, and a missing block is reported', () => {
  const block = (number, last) => `C402C1 0${last} 0000000${number} 00 02 1105`;
  const outcome = (hex) =>
    explain(fromHex(hex), options).map((item) => item.error?.code ?? item.values.length);
  expect(outcome(`${toHex(response)} ${block(1, 1)}`)).toEqual([1, 1]);
  expect(outcome(`${block(1, 0)} ${block(3, 1)}`)).toEqual(['incomplete', 'incomplete']);
});
