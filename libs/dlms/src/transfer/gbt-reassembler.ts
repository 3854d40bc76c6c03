import type { GbtBlock } from '../apdu/general-block-transfer.js';
import { concatBytes, equalBytes } from '../bytes/arrays.js';
import { checkTransfer, MAX_TRANSFER_SIZE } from './limits.js';

/** Joins general-block-transfer blocks. After the first, they may come twice or out of order. */
export class GbtReassembler {
  private readonly blocks = new Map<number, Uint8Array>();
  private size = 0;
  private lastNumber = Infinity;
  private inOrder = 0;

  /** How many unfinished APDUs were dropped because the next one began. */
  abandoned = 0;

  /** @param firstNumber Above 1 if the sender spent block numbers on acknowledgements. */
  constructor(
    private readonly maxSize = MAX_TRANSFER_SIZE,
    private readonly firstNumber = 1,
  ) {}

  /** Whether an APDU has begun and is not complete. */
  get pending(): boolean {
    return this.blocks.size > 0;
  }

  /** The number up to which no block is missing. */
  get contiguous(): number {
    return this.firstNumber - 1 + this.inOrder;
  }

  /** How many blocks are missing before the next one held, at most `limit`. */
  gap(limit: number): number {
    let missing = 1;
    while (missing < limit && !this.blocks.has(this.contiguous + missing + 1)) missing++;
    return missing;
  }

  /** The whole APDU, once every block up to the last is in. It is then ready for the next. */
  add(block: Pick<GbtBlock, 'number' | 'last' | 'bytes'>): Uint8Array | undefined {
    const { number, last, bytes } = block;
    if (number < this.firstNumber) return undefined;
    const held = this.blocks.get(number);
    if (held && equalBytes(held, bytes)) return undefined;
    // Blocks carry no message id, so strays that came before a first block are of an older APDU.
    if (held || number > this.lastNumber || (number === 1 && this.pending)) {
      this.abandoned++;
      this.reset();
    }
    this.hold(number, bytes);
    if (last) this.lastNumber = number;
    while (this.blocks.has(this.contiguous + 1)) this.inOrder++;
    if (this.contiguous < this.lastNumber) return undefined;
    const parts = [...this.blocks].filter(([key]) => key <= this.lastNumber);
    this.reset();
    return concatBytes(parts.sort(([a], [b]) => a - b).map(([, part]) => part));
  }

  private hold(number: number, bytes: Uint8Array): void {
    const size = this.size + bytes.length;
    if (size > this.maxSize) this.reset();
    checkTransfer(size, number, this.maxSize);
    this.size = size;
    this.blocks.set(number, Uint8Array.from(bytes));
  }

  private reset(): void {
    this.blocks.clear();
    this.size = 0;
    this.inOrder = 0;
    this.lastNumber = Infinity;
  }
}
