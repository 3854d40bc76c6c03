import fc from 'fast-check';
import {
  describeWithReferenceData,
  referenceJson,
} from '../../../../e2e/support/reference-data.js';
import { concatBytes, fromHex, LinkError, toHex } from '../index.js';
import { splitBytes } from '../bytes/split.js';
import { ApduStream, encodeHdlcPush, encodeWrapper, LinkServer, openLink } from './index.js';

/** A channel whose far end is a function. Reading when nothing is due times out at once. */
function channelTo(answer, chunkSize = 1000) {
  const due = [];
  return {
    async write(bytes) {
      const replies = await answer(bytes);
      if (replies.length > 0) due.push(...splitBytes(concatBytes(replies), chunkSize));
    },
    read: async () => due.shift() ?? Promise.reject(new LinkError('link-timeout', 'Silence.')),
    close: async () => undefined,
  };
}

const echo = { handle: async (apdu) => [apdu] };
const serverChannel = (options, chunkSize) => {
  const server = new LinkServer({ accept: () => echo, ...options });
  return channelTo((bytes) => server.receive(bytes), chunkSize);
};
const hdlc = { framing: 'hdlc', client: 16, server: 1 };
const request = (size) => Uint8Array.from({ length: size }, (_, i) => (i === 0 ? 0xc0 : i));
const roundTrip = (link, apdu) => link.send(apdu).then(() => link.receive());

describeWithReferenceData('HDLC conversations of the independent peer', () => {
  const load = (name) => {
    const { steps, settings } = referenceJson(`transcripts/${name}.json`);
    const frames = (dir) => steps.filter((s) => s.dir === dir).map((s) => fromHex(s.hex));
    const apdus = (dir) => new ApduStream().push(concatBytes(frames(dir))).map((m) => m.apdu);
    return { settings, frames, apdus };
  };
  const names = ['lls-hdlc-1byte-profile', 'lls-hdlc-4byte-profile'];

  test.each(names)('the client sends the frames of %s', async (name) => {
    const { settings, frames, apdus } = load(name);
    const [sent, replies, received] = [[], frames('s2c'), []];
    const channel = channelTo((bytes) => [replies[sent.push(toHex(bytes)) - 1]], 7);
    const physical = settings.serverLower ?? undefined;
    const link = await openLink(channel, { ...hdlc, client: 32, physical });
    for (const apdu of apdus('c2s')) received.push(await roundTrip(link, apdu));
    await link.disconnect();
    expect(sent).toEqual(frames('c2s').map(toHex));
    expect(received).toEqual(apdus('s2c'));
  });

  test.each(names)('the server sends the frames of %s', async (name) => {
    const { frames, apdus } = load(name);
    const answers = apdus('s2c');
    const server = new LinkServer({
      accept: () => ({ handle: async () => [answers.shift()] }),
      // The peer announces 128 in its two UA frames, and then cuts its segments at 125.
      hdlc: { maxTransmit: 125 },
    });
    const sent = await server.receive(concatBytes(frames('c2s')));
    expect(sent.slice(1, -1).map(toHex)).toEqual(frames('s2c').slice(1, -1).map(toHex));
  });
});

test('L2: APDUs cross any chunking, segment size and window', async () => {
  const parameters = fc.record({
    maxTransmit: fc.integer({ min: 32, max: 2030 }),
    maxReceive: fc.integer({ min: 32, max: 300 }),
    windowTransmit: fc.integer({ min: 1, max: 7 }),
    windowReceive: fc.integer({ min: 1, max: 7 }),
  });
  const sizes = fc.array(fc.integer({ min: 1, max: 1500 }), { minLength: 1, maxLength: 4 });
  const framing = fc.constantFrom('hdlc', 'wrapper');
  const chunk = fc.integer({ min: 1, max: 200 });
  const property = fc.asyncProperty(
    framing,
    parameters,
    parameters,
    sizes,
    chunk,
    async (...drawn) => {
      const [framing, ours, theirs, sizes, chunk] = drawn;
      const channel = serverChannel({ hdlc: theirs }, chunk);
      const link = await openLink(channel, { ...hdlc, framing }, { hdlc: ours });
      for (const size of sizes)
        expect(toHex(await roundTrip(link, request(size)))).toBe(toHex(request(size)));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 60 });
});

test('HDLC recovers lost and damaged frames, and the meter sees each request once', async () => {
  const faults = fc.uniqueArray(fc.nat(40), { maxLength: 6 });
  const property = fc.asyncProperty(
    faults,
    fc.integer({ min: 1, max: 7 }),
    async (faults, window) => {
      const parameters = { windowTransmit: window, windowReceive: window };
      let [handled, count] = [0, 0];
      const handle = async (apdu) => (handled++, [apdu]);
      const server = new LinkServer({ accept: () => ({ handle }), hdlc: parameters });
      const line = (bytes) => (faults.includes(count++) ? bytes.with(-3, bytes.at(-3) ^ 1) : bytes);
      const channel = channelTo(async (bytes) => (await server.receive(line(bytes))).map(line));
      const link = await openLink(channel, hdlc, { hdlc: parameters, retransmissions: 6 });
      for (const size of [600, 5, 300])
        expect(toHex(await roundTrip(link, request(size)))).toBe(toHex(request(size)));
      expect(handled).toBe(3);
    },
  );
  await fc.assert(property, { seed: 2, numRuns: 150 });
});

test('DM is a retryable meter-busy', async () => {
  const opening = openLink(serverChannel({ accept: () => 'busy' }), hdlc);
  await expect(opening).rejects.toMatchObject({ code: 'meter-busy', retryable: true });
});

test.each([
  [{ addressSize: 1 }],
  [{ physical: 17, addressSize: 2 }],
  [{ physical: 17, addressSize: 4 }],
])('L3: the server sees the address %j', async (address) => {
  const seen = [];
  await openLink(serverChannel({ accept: (peer) => (seen.push(peer), echo) }), {
    ...hdlc,
    ...address,
  });
  expect(seen).toEqual([{ ...hdlc, ...address }]);
});

test('L3: a wrong width or swapped addresses give an error that says so', async () => {
  const channel = serverChannel({ accept: (peer) => (peer.addressSize === 4 ? echo : undefined) });
  await expect(openLink(channel, hdlc)).rejects.toThrow(/addressSize is 1.*swapped/);
  await expect(openLink(channel, { ...hdlc, client: 4660 })).rejects.toThrow(/swapped/);
  const tooNarrow = { ...hdlc, physical: 4660, addressSize: 2 };
  await expect(openLink(channel, tooNarrow)).rejects.toThrow(/does not fit a 2-byte/);
});

test.each(['hdlc', 'wrapper'])(
  '%s links follow each other, with pushes between',
  async (framing) => {
    const push = fromHex('DB 08 01 02');
    const blocks = ['E0 40 0001 0000 02 DB08', 'E0 80 0002 0000 02 0102'].map(fromHex);
    const frame = (apdu) =>
      framing === 'hdlc'
        ? encodeHdlcPush({ logical: 1, size: 1 }, { logical: 102, size: 1 }, apdu)
        : [encodeWrapper(1, 102, apdu)];
    const pushFrames = blocks.flatMap(frame);
    const server = new LinkServer({
      accept: ({ client }) => ({
        handle: async () => [Uint8Array.of(0xc4, client), Uint8Array.of(0xc5)],
      }),
    });
    const channel = channelTo(async (bytes) => [...pushFrames, ...(await server.receive(bytes))]);
    const pushes = new Set();
    for (const client of [16, 1]) {
      const options = { onPush: (apdu) => pushes.add(toHex(apdu)) };
      const link = await openLink(channel, { framing, client, server: 1 }, options);
      expect([...(await roundTrip(link, request(3)))]).toEqual([0xc4, client]);
      expect([...(await link.receive())]).toEqual([0xc5]);
      await link.disconnect();
    }
    expect([...pushes]).toEqual([toHex(push)]);
  },
);

test('the gateway prefix goes inside the frame, and comes off the reply', async () => {
  const sent = [];
  const channel = channelTo(
    (bytes) => (sent.push(toHex(bytes)), [fromHex('0001 0001 0010 0006 E7 02 02 ABCD C4')]),
  );
  const gateway = { network: 2, address: 'ABCD' };
  const link = await openLink(channel, { framing: 'wrapper', client: 16, server: 1, gateway });
  expect(toHex(await roundTrip(link, request(1)))).toBe('C4');
  expect(sent).toEqual(['0001001000010006E60202ABCDC0']);
});
