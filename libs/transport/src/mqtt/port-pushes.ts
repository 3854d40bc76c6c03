import { PushStream, type Assembled } from '@meterhead/dlms';
import { LRUCache } from 'lru-cache';

const MAX_UNFINISHED_PORTS = 1000;
const UNFINISHED_MS = 15_000;

/** Reassembles what gateway ports receive outside a session. Only unfinished pushes are kept. */
export class PortPushes {
  private readonly unfinished = new LRUCache<string, PushStream>({
    max: MAX_UNFINISHED_PORTS,
    ttl: UNFINISHED_MS,
    ttlAutopurge: true,
    dispose: (stream, endpoint, reason) => {
      if (reason !== 'set') this.emit(endpoint, stream.flush());
    },
  });

  constructor(private readonly onPush: (endpoint: string, push: Assembled) => void) {}

  accept(endpoint: string, chunk: Uint8Array): void {
    const stream = this.unfinished.get(endpoint) ?? new PushStream();
    this.emit(endpoint, stream.push(chunk));
    if (stream.waiting) this.unfinished.set(endpoint, stream);
    else this.unfinished.delete(endpoint);
  }

  close(): void {
    this.unfinished.clear();
  }

  private emit(endpoint: string, pushes: readonly Assembled[]): void {
    for (const push of pushes) this.onPush(endpoint, push);
  }
}
