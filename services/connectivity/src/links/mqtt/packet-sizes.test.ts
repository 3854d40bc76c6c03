import { PacketSizes } from './packet-sizes.js';

const packet = (header, size) => Buffer.concat([Buffer.from(header), Buffer.alloc(size, 0xff)]);

test.each([1, 2, 3, 127, 1000, 100_000])('lengths are found in chunks of %i bytes', (step) => {
  const stream = Buffer.concat([
    packet([0xc0, 0], 0),
    packet([0x30, 0x7f], 127),
    packet([0x30, 0xc1, 0x02], 321),
    packet([0x30, 0x80, 0x80, 0x01], 16_384),
    packet([0xe0, 0], 0),
  ]);
  const sizes = new PacketSizes();
  let largest = 0;
  for (let offset = 0; offset < stream.length; offset += step) {
    largest = Math.max(largest, sizes.largestIn(stream.subarray(offset, offset + step)));
  }
  expect(largest).toBe(16_384);
  expect(sizes.largestIn(Buffer.from([0x30, 0xff, 0xff, 0xff, 0x7f]))).toBe(268_435_455);
});
