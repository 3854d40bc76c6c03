import { encodeApdu, toHex } from '../index.js';
import { encodeWrapper, PushStream } from './index.js';

/** Each byte is a block: its high digit says of which push, and its low digit is its number. */
function send(stream, ...bytes) {
  return bytes.flatMap((byte) => {
    const number = byte % 16;
    const header = { last: number === 3, streaming: true, window: 0, number, acknowledged: 0 };
    const block = encodeApdu({ type: 'general-block-transfer', ...header, bytes: [byte] });
    return stream.push(encodeWrapper(1, 102, block));
  });
}
const outcomes = (items) => items.map((item) => item.error?.code ?? toHex(item.apdu));

test('L4: a push in blocks ends on its last block, however late', () => {
  const stream = new PushStream();
  expect(send(stream, 1, 2)).toEqual([]);
  expect(stream.waiting).toBe(true);
  expect(outcomes(send(stream, 3))).toEqual(['010203']);
  expect(outcomes(send(stream, 1, 3, 2))).toEqual(['010203']);
  expect(stream.flush()).toEqual([]);
});

test('L4: a transfer with a gap is reported, and never mixed into the next', () => {
  const stream = new PushStream();
  expect(outcomes(send(stream, 0x11, 0x13, 1, 2, 3))).toEqual(['incomplete', '010203']);
  expect(outcomes(send(stream, 0x12, 0x13, 1, 2, 3))).toEqual(['incomplete', '010203']);
  expect(outcomes([...send(stream, 1), ...stream.flush()])).toEqual(['incomplete']);
});
