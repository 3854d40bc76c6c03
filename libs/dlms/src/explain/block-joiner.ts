import { concatBytes } from '../bytes/arrays.js';
import { DecodeError } from '../errors.js';
import type { Draft, ExplainedFault } from './message.js';

export interface Block {
  readonly number: number;
  readonly last: boolean;
  readonly bytes: Uint8Array;
}

/** Collects the numbered blocks of one transfer, and the layers that each came in. */
export class BlockJoiner {
  private parts: { block: Block; draft: Draft }[] = [];

  /** @param numberedFromOne General block transfers are not: their numbers run on. */
  constructor(
    private readonly numberedFromOne: boolean,
    private readonly onFault: (fault: ExplainedFault) => void,
  ) {}

  /** On the last block, gives the joined bytes and makes `draft` the whole transfer's. */
  add(block: Block, draft: Draft): Uint8Array | undefined {
    const previous = this.parts.at(-1)?.block.number;
    if (previous !== undefined && block.number !== previous + 1) this.flush();
    this.parts.push({ block, draft });
    if (!block.last) return undefined;
    if (this.numberedFromOne && this.parts[0]?.block.number !== 1) {
      this.flush();
      return undefined;
    }
    const parts = this.parts;
    this.parts = [];
    draft.offset = parts[0]?.draft.offset ?? draft.offset;
    draft.views = parts.flatMap((part) => part.draft.views);
    return concatBytes(parts.map((part) => part.block.bytes));
  }

  flush(): void {
    const [first] = this.parts;
    if (!first) return;
    const { offset } = first.draft;
    const problem = `A transfer has only blocks ${first.block.number} to ${first.block.number + this.parts.length - 1}`;
    const views = this.parts.flatMap(({ draft }) => draft.views);
    this.parts = [];
    this.onFault({ error: new DecodeError('incomplete', problem, offset), offset, views });
  }
}
