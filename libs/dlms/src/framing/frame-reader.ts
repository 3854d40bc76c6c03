import { LinkError, MeterheadError } from '../errors.js';
import type { ByteChannel } from './channel.js';
import type { Framing } from './frame.js';
import { FrameScanner, type Scanned, type ScannedFrame } from './scanner.js';

/** A line that never falls silent never times out, so these end the wait instead. */
const MAX_BYTES_WITHOUT_ANSWER = 256 * 1024;
const MAX_CHUNKS_WITHOUT_ANSWER = 100_000;

const readers = new WeakMap<ByteChannel, FrameReader>();

export const isTimeout = (error: unknown): boolean =>
  error instanceof MeterheadError && error.code === 'link-timeout';

/** The frames of a channel. What one link has read ahead is there for the next. */
export class FrameReader {
  private readonly scanner: FrameScanner;
  private queue: Scanned[] = [];

  private constructor(
    private readonly channel: ByteChannel,
    private readonly framing: Framing,
  ) {
    this.scanner = new FrameScanner([framing]);
  }

  static of(channel: ByteChannel, framing: Framing): FrameReader {
    const known = readers.get(channel);
    const reader = known?.framing === framing ? known : new FrameReader(channel, framing);
    readers.set(channel, reader);
    return reader;
  }

  /** Offers each sound frame to `pick`, until it makes something of one. */
  async next<T>(pick: (scanned: ScannedFrame) => T | undefined): Promise<T> {
    let bytes = 0;
    for (let chunks = 0; ; chunks++) {
      for (let scanned = this.queue.shift(); scanned; scanned = this.queue.shift()) {
        const picked = 'frame' in scanned ? pick(scanned) : undefined;
        if (picked !== undefined) return picked;
      }
      if (bytes > MAX_BYTES_WITHOUT_ANSWER || chunks > MAX_CHUNKS_WITHOUT_ANSWER) {
        const message = `${bytes} bytes came without an answer. Check the framing and the baud rate.`;
        throw new LinkError('link-noise', message);
      }
      bytes += await this.fill();
    }
  }

  private async fill(): Promise<number> {
    try {
      const chunk = await this.channel.read();
      this.queue = this.scanner.push(chunk);
      return chunk.length;
    } catch (error) {
      // A frame that was cut short may be hiding a whole one.
      this.queue = this.scanner.flush().filter((scanned) => 'frame' in scanned);
      if (this.queue.length === 0) throw error;
      return 0;
    }
  }
}
