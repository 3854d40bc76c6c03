import type { ByteChannel } from '@meterhead/dlms';
import type { Duplex } from 'node:stream';
import { withDeadline } from './deadline.js';
import { Inbox } from './inbox.js';

export interface SocketChannelOptions {
  /** Names the far end in errors. */
  readonly peer: string;
  readonly timeoutMs: number;
}

/** How long the far end gets to answer our FIN with its own. */
const CLOSE_GRACE_MS = 2000;

/** A `ByteChannel` over a connected socket, or any other duplex stream. */
export class SocketChannel implements ByteChannel {
  private readonly inbox: Inbox;
  private readonly onData = (chunk: Buffer): void => this.inbox.put(chunk);
  private readonly onError = (error: Error): void => this.inbox.close(error);
  private readonly onEnd = (): void => this.inbox.close();

  constructor(
    private readonly socket: Duplex,
    private readonly options: SocketChannelOptions,
  ) {
    this.inbox = new Inbox(options.peer, options.timeoutMs);
    socket.on('data', this.onData).on('error', this.onError);
    socket.on('end', this.onEnd).on('close', this.onEnd).resume();
    if (socket.destroyed) this.inbox.close();
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.inbox.assertOpen();
    const written = new Promise<Error | null | undefined>((done) => this.socket.write(bytes, done));
    const { peer, timeoutMs } = this.options;
    const isWaiting = this.socket.writableLength > 0;
    const error = await (isWaiting
      ? withDeadline(written, timeoutMs, `${peer} took no data`)
      : written);
    if (!error) return;
    this.inbox.close(error);
    this.inbox.assertOpen();
  }

  read(): Promise<Uint8Array> {
    return this.inbox.read();
  }

  /** Ends the channel but not the socket, whose owner listens again. Gives the unread chunks. */
  detach(): Uint8Array[] {
    this.socket.off('data', this.onData).off('error', this.onError);
    this.socket.off('end', this.onEnd).off('close', this.onEnd);
    this.inbox.close();
    return this.inbox.drain();
  }

  /** Sends FIN and waits for the other side's: after a reset, modems refuse the next call. */
  async close(): Promise<void> {
    this.inbox.close();
    if (this.socket.destroyed) return;
    const timer = setTimeout(() => this.socket.destroy(), CLOSE_GRACE_MS);
    await new Promise((closed) => this.socket.once('close', closed).end());
    clearTimeout(timer);
  }
}
