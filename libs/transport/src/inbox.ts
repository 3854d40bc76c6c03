import { LinkError } from '@meterhead/dlms';

const MAX_UNREAD_BYTES = 1024 * 1024;
const MAX_UNREAD_CHUNKS = 16_384;

/** Turns chunks that arrive by event into `ByteChannel.read`, with its timeout and its bound. */
export class Inbox {
  private readonly chunks: Uint8Array[] = [];
  private unread = 0;
  /** Made when it is thrown: most channels end with nobody left to tell. */
  private failure: (() => LinkError) | undefined;
  private wake: (() => void) | undefined;

  /** @param peer Names the far end in errors. */
  constructor(
    private readonly peer: string,
    private readonly timeoutMs: number,
  ) {}

  put(chunk: Uint8Array): void {
    if (this.failure || chunk.length === 0) return;
    if (this.unread + chunk.length > MAX_UNREAD_BYTES || this.chunks.length >= MAX_UNREAD_CHUNKS) {
      const message = `${this.peer} sent more than can wait unread: ${MAX_UNREAD_BYTES} bytes or ${MAX_UNREAD_CHUNKS} chunks.`;
      this.fail(new LinkError('link-overflow', message));
      return;
    }
    this.chunks.push(chunk);
    this.unread += chunk.length;
    this.wake?.();
  }

  /** What has already arrived can still be read. The first failure is the one reported. */
  fail(failure: LinkError): void {
    this.end(() => failure);
  }

  close(cause?: Error): void {
    const reason = cause ? `: ${cause.message}` : '';
    this.end(
      () => new LinkError('link-closed', `The link to ${this.peer} closed${reason}.`, { cause }),
    );
  }

  assertOpen(): void {
    if (this.failure) throw this.failure();
  }

  /** Takes whatever has not been read. */
  drain(): Uint8Array[] {
    this.unread = 0;
    return this.chunks.splice(0);
  }

  async read(): Promise<Uint8Array> {
    if (this.chunks.length === 0 && !this.failure) await this.nextEvent();
    const chunk = this.chunks.shift();
    if (chunk) {
      this.unread -= chunk.length;
      return chunk;
    }
    this.assertOpen();
    throw new LinkError(
      'link-timeout',
      `${this.peer} sent nothing for ${this.timeoutMs / 1000} s.`,
    );
  }

  private end(failure: () => LinkError): void {
    this.failure ??= failure;
    this.wake?.();
  }

  private async nextEvent(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      timer = setTimeout(resolve, this.timeoutMs);
    });
    clearTimeout(timer);
    this.wake = undefined;
  }
}
