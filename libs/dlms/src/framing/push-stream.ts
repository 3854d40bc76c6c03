import { apduTypeOf, decodeApdu } from '../apdu/apdu.js';
import type { GbtBlock } from '../apdu/general-block-transfer.js';
import { concatBytes } from '../bytes/arrays.js';
import { DecodeError } from '../errors.js';
import { ApduStream } from './apdu-stream.js';
import type { Assembled, FramedApdu } from './assembler.js';
import { MAX_APDU_BYTES } from './frame.js';

const MAX_BLOCKS = 1024;

/**
 * Whole pushes from a stream in any framing, with general block transfers joined. Nobody asks a
 * pushing meter for a lost block, so blocks may overtake each other and a gap ends as `incomplete`.
 */
export class PushStream {
  private readonly apdus = new ApduStream();
  private readonly blocks = new Map<number, { block: GbtBlock; framed: FramedApdu }>();
  private size = 0;
  private lastNumber: number | undefined;

  /** Whether `flush` would have something to report. */
  get waiting(): boolean {
    return this.apdus.waiting || this.blocks.size > 0;
  }

  push(chunk: Uint8Array): Assembled[] {
    return this.apdus.push(chunk).flatMap((item) => this.accept(item));
  }

  /** Call when the stream ends or has been silent for too long. It can be used again after. */
  flush(): Assembled[] {
    return [...this.apdus.flush().flatMap((item) => this.accept(item)), ...this.abandon()];
  }

  private accept(item: Assembled): Assembled[] {
    if ('error' in item || apduTypeOf(item.apdu) !== 'general-block-transfer') return [item];
    try {
      const apdu = decodeApdu(item.apdu);
      return apdu.type === 'general-block-transfer' ? this.addBlock(apdu, item) : [item];
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      return [{ error, partial: item.apdu }];
    }
  }

  private addBlock(block: GbtBlock, framed: FramedApdu): Assembled[] {
    // Blocks name no transfer. One that might belong to an earlier push must not join this one.
    const startsAnew = block.number === 1 || this.blocks.has(block.number);
    const found = startsAnew ? this.abandon() : [];
    this.blocks.set(block.number, { block, framed });
    this.size += block.bytes.length;
    if (block.last) this.lastNumber = block.number;
    if (this.size > MAX_APDU_BYTES || this.blocks.size > MAX_BLOCKS) {
      const problem = `A block transfer exceeds ${MAX_APDU_BYTES} bytes or ${MAX_BLOCKS} blocks`;
      return [...found, ...this.abandon('apdu-too-long', problem)];
    }
    if (this.blocks.size !== this.lastNumber) return found;
    const parts = this.inOrder();
    if (parts.some(({ block }, index) => block.number !== index + 1)) return found;
    const [first = framed.frames[0], ...rest] = parts.flatMap((part) => part.framed.frames);
    return [...found, { ...framed, apdu: this.take(), frames: [first, ...rest] }];
  }

  private abandon(code = 'incomplete', problem?: string): Assembled[] {
    const parts = this.inOrder();
    if (!parts[0]) return [];
    const count = `${parts.length} of ${this.lastNumber ?? 'its'} blocks`;
    const { offset } = parts[0].framed.frames[0];
    const error = new DecodeError(code, problem ?? `A block transfer has only ${count}`, offset);
    return [{ error, partial: this.take() }];
  }

  private inOrder(): { block: GbtBlock; framed: FramedApdu }[] {
    return [...this.blocks.values()].sort((a, b) => a.block.number - b.block.number);
  }

  private take(): Uint8Array {
    const joined = concatBytes(this.inOrder().map(({ block }) => block.bytes));
    this.blocks.clear();
    this.size = 0;
    this.lastNumber = undefined;
    return joined;
  }
}
