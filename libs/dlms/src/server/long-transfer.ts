import { DataBlockJoiner, toDataBlocks, type DataBlock } from '../transfer/data-blocks.js';

/** A long reply that the client fetches block by block. */
export class OutgoingBlocks {
  private blocks: DataBlock[] = [];
  private sent = 0;

  get inProgress(): boolean {
    return this.sent < this.blocks.length;
  }

  /** Splits a reply, dropping any earlier one. Fetch its first block with `after(0)`. */
  begin(bytes: Uint8Array, room: number): void {
    this.blocks = toDataBlocks(bytes, room);
    this.sent = 0;
  }

  /** The block after the one that the client names. A wrong number ends the transfer. */
  after(number: number): DataBlock | undefined {
    const block = number === this.sent ? this.blocks[this.sent++] : undefined;
    if (!block || block.last) this.blocks = [];
    return block;
  }
}

/** A long request that comes block by block, with the references that its first block named. */
export class IncomingBlocks<Target> {
  private transfer: { target: Target; joiner: DataBlockJoiner } | undefined;

  begin(target: Target): void {
    this.transfer = { target, joiner: new DataBlockJoiner() };
  }

  add(block: DataBlock): { target: Target; bytes: Uint8Array } | 'more' | 'idle' | 'out-of-order' {
    const { transfer } = this;
    if (!transfer) return 'idle';
    this.transfer = undefined;
    if (block.number !== transfer.joiner.expected) return 'out-of-order';
    const bytes = transfer.joiner.add(block);
    if (bytes) return { target: transfer.target, bytes };
    this.transfer = transfer;
    return 'more';
  }
}
