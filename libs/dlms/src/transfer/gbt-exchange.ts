import { encodeApdu } from '../apdu/apdu.js';
import type { GbtBlock } from '../apdu/general-block-transfer.js';
import { NO_BYTES, splitBytes } from '../bytes/arrays.js';
import { GbtReassembler } from './gbt-reassembler.js';
import { checkTransfer, MAX_TRANSFER_SIZE, sizedRoom } from './limits.js';

const HEADER_SIZE = 6;

export interface GbtStep {
  /** Blocks to send now. */
  readonly send: Uint8Array[];
  /** The other side's APDU, once it is whole. */
  readonly apdu?: Uint8Array;
}

/**
 * One side of one request and its response in general block transfer. Each side numbers all its
 * blocks in one series, acknowledgements too. A window's last block asks for an acknowledgement,
 * which names the last block in order; a gap is asked for again with a window as wide as the gap.
 */
export class GbtExchange {
  private lastSent = 0;
  private outgoing: Uint8Array[] = [];
  private firstOutgoing = 1;
  private peerWindow = 1;
  private peerAcknowledged = 0;
  private received = 0;
  private incoming: GbtReassembler | undefined;
  private highest = 0;
  private windowEnd = Infinity;
  private blocksSeen = 0;

  /** Whether the other side's APDU has been delivered. */
  delivered = false;

  /** @param window How many blocks we take at a time. */
  constructor(private readonly window: number) {}

  get started(): boolean {
    return this.lastSent > 0 || this.incoming !== undefined;
  }

  /** Begins to send an APDU, and gives its first window. */
  send(apdu: Uint8Array, maxPduSize: number): Uint8Array[] {
    this.outgoing = splitBytes(apdu, sizedRoom(maxPduSize - HEADER_SIZE));
    this.firstOutgoing = this.lastSent + 1;
    this.peerAcknowledged = this.lastSent;
    this.lastSent += this.outgoing.length;
    checkTransfer(apdu.length, this.lastSent);
    return this.nextWindow();
  }

  receive(block: GbtBlock): GbtStep {
    // Counting repeats too ends an exchange that makes no progress.
    checkTransfer(0, ++this.blocksSeen);
    this.peerWindow = Math.max(block.window, 1);
    if (this.delivered || (block.bytes.length === 0 && !this.incoming)) {
      this.received = Math.max(this.received, block.number);
      this.peerAcknowledged = Math.max(block.acknowledged, this.firstOutgoing - 1);
      return { send: this.nextWindow() };
    }
    this.incoming ??= new GbtReassembler(MAX_TRANSFER_SIZE, this.received + 1);
    const apdu = this.incoming.add(block);
    if (apdu) {
      this.delivered = true;
      this.received = Math.max(this.highest, block.number);
      return { send: [], apdu };
    }
    this.highest = Math.max(this.highest, block.number);
    // Some stacks leave the streaming bit set at the end of a window, so count the blocks too.
    const windowEnded = !block.streaming || block.last || block.number >= this.windowEnd;
    return { send: windowEnded ? [this.acknowledge(this.incoming)] : [] };
  }

  /** What to send when the other side has gone quiet: the last block of a window was lost. */
  retry(): Uint8Array[] {
    return this.incoming ? [this.acknowledge(this.incoming)] : this.nextWindow();
  }

  private acknowledge(incoming: GbtReassembler): Uint8Array {
    this.received = incoming.contiguous;
    const window = incoming.gap(this.window);
    this.windowEnd = this.received + window;
    checkTransfer(0, ++this.lastSent);
    const block = { last: true, streaming: false, number: this.lastSent, bytes: NO_BYTES };
    return this.encode({ ...block, window });
  }

  private nextWindow(): Uint8Array[] {
    const start = this.peerAcknowledged + 1 - this.firstOutgoing;
    const parts = this.outgoing.slice(start, start + this.peerWindow);
    return parts.map((bytes, index) =>
      this.encode({
        last: start + index === this.outgoing.length - 1,
        streaming: index < parts.length - 1,
        window: this.window,
        number: this.firstOutgoing + start + index,
        bytes,
      }),
    );
  }

  private encode(block: Omit<GbtBlock, 'acknowledged'>): Uint8Array {
    return encodeApdu({ type: 'general-block-transfer', ...block, acknowledged: this.received });
  }
}
