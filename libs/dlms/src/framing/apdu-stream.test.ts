import fc from 'fast-check';
import { splitBytes } from '../bytes/split.js';
import { concatBytes, DecodeError, toHex } from '../index.js';
import { ApduStream, encodeHdlcPush, encodeMbus, encodeWrapper } from './index.js';

const encoders = {
  wrapper: (apdu) => [encodeWrapper(1, 102, apdu)],
  mbus: (apdu) => encodeMbus(1, 103, apdu),
  hdlc: (apdu) =>
    encodeHdlcPush({ logical: 1, physical: 17, size: 4 }, { logical: 103, size: 1 }, apdu),
};
const notification = fc
  .uint8Array({ minLength: 20, maxLength: 700, size: 'max' })
  .map((body) => Uint8Array.of(0x0f, ...body));
const long = Uint8Array.from({ length: 600 }, (_, i) => (i === 0 ? 0x0f : 0x55));

function decode(bytes, chunkSize = 64) {
  const stream = new ApduStream();
  const found = [...splitBytes(bytes, chunkSize).flatMap((c) => stream.push(c)), ...stream.flush()];
  return {
    apdus: found.filter((item) => item.apdu).map((item) => toHex(item.apdu)),
    errors: found.filter((item) => item.error).map((item) => item.error),
  };
}

test('L2: mixed framings come out whole however they are split or joined', () => {
  const messages = fc.array(fc.tuple(fc.constantFrom(...Object.keys(encoders)), notification), {
    maxLength: 4,
  });
  const property = fc.property(messages, fc.integer({ min: 1, max: 900 }), (messages, chunk) => {
    const bytes = concatBytes(messages.flatMap(([framing, apdu]) => encoders[framing](apdu)));
    expect(decode(bytes, chunk)).toEqual({
      apdus: messages.map(([, apdu]) => toHex(apdu)),
      errors: [],
    });
  });
  fc.assert(property, { seed: 3, numRuns: 100 });
});

test.each(['hdlc', 'mbus'])('a changed %s byte is reported and spares the next push', (framing) => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 255 }),
    notification,
    (at, mask, next) => {
      const damaged = concatBytes(encoders[framing](long));
      damaged[at % (damaged.length - 1)] ^= mask;
      const { apdus, errors } = decode(concatBytes([damaged, ...encoders[framing](next)]));
      expect(apdus.at(-1)).toBe(toHex(next));
      // A flag between two frames is redundant, so the first push may survive, but never changed.
      if (apdus.length > 1) expect(apdus).toEqual([toHex(long), toHex(next)]);
      expect(errors[0]).toBeInstanceOf(DecodeError);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test.each(Object.keys(encoders))('a %s push cut short spares the next', (framing) => {
  const whole = concatBytes(encoders[framing](long));
  for (let cut = 10; cut < whole.length - 10; cut += 13) {
    const { apdus, errors } = decode(concatBytes([whole.subarray(0, cut), whole]));
    expect(apdus).toEqual([toHex(long)]);
    expect(errors.length).toBeGreaterThan(0);
  }
});

test.each(['hdlc', 'mbus'])(
  'L4: a %s push waits for its last segment, or is reported',
  (framing) => {
    const frames = encoders[framing](long);
    const stream = new ApduStream();
    expect(frames.slice(0, -1).flatMap((frame) => stream.push(frame))).toEqual([]);
    expect(stream.push(frames.at(-1))).toMatchObject([{ apdu: long }]);
    expect(stream.waiting).toBe(false);
    stream.push(frames[0]);
    const offset = concatBytes(frames).length;
    expect(stream.flush()).toMatchObject([{ error: { code: 'incomplete', offset } }]);
  },
);

test('endless segments are refused at the limit', () => {
  const { apdus, errors } = decode(
    concatBytes(encoders.mbus(new Uint8Array(66_000).fill(0x0f))),
    4096,
  );
  expect(apdus).toEqual([]);
  expect(errors[0].code).toBe('apdu-too-long');
});

test('any bytes give only APDUs and errors with offsets', () => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 0x7e, 0xa0, 0x68, 0xe6, 0x0f));
  const property = fc.property(fc.array(byte, { maxLength: 300, size: 'max' }), (bytes) => {
    for (const error of decode(Uint8Array.from(bytes), 5).errors)
      expect(error.offset).toBeLessThan(bytes.length);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});
