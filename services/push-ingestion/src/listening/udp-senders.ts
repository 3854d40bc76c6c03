import { PushStream, type Assembled } from '@meterhead/dlms';
import { LRUCache } from 'lru-cache';
import type { RemoteInfo, Socket } from 'node:dgram';
import type { Sender } from './intake.js';
import { senderName, type Listening } from './listening.js';

const MAX_UNFINISHED = 2000;

/** Datagrams by sender. Only a sender in the middle of a push is remembered. */
export class UdpSenders {
  private readonly unfinished: LRUCache<string, { sender: Sender; stream: PushStream }>;

  constructor(
    private readonly socket: Socket,
    private readonly listening: Listening,
  ) {
    this.unfinished = new LRUCache({
      max: MAX_UNFINISHED,
      ttl: listening.gapMs,
      ttlAutopurge: true,
      dispose: ({ sender, stream }) => this.take(stream.flush(), sender),
    });
    socket.on('message', (datagram, from) => this.receive(datagram, from));
  }

  close(): void {
    this.socket.removeAllListeners('message');
    this.unfinished.clear();
  }

  private receive(datagram: Buffer, { address, port }: RemoteInfo): void {
    const { intake, limits } = this.listening;
    if (intake.isFull) {
      limits.warn('the 64 MiB backlog', address);
      return;
    }
    if (limits.delayMs(address) > 0) return;
    const name = senderName(address, port);
    const state = this.unfinished.get(name) ?? {
      stream: new PushStream(),
      sender: {
        transport: 'udp',
        name,
        reply: (bytes) => this.socket.send(bytes, port, address, () => undefined),
      },
    };
    const items = state.stream.push(datagram);
    limits.spend(address, Math.max(1, items.length));
    this.take(items, state.sender);
    if (state.stream.waiting) this.unfinished.set(name, state);
    else this.unfinished.delete(name);
  }

  private take(items: readonly Assembled[], sender: Sender): void {
    if (items.length > 0) this.listening.intake.accept(items, sender);
  }
}
