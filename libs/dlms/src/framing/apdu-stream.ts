import { ApduAssembler, type Assembled } from './assembler.js';
import type { Framing } from './frame.js';
import { FrameScanner } from './scanner.js';

/** Chunks in, whole APDUs and faults out, in whichever framings the stream turns out to use. */
export class ApduStream {
  private readonly scanner: FrameScanner;
  private readonly assembler = new ApduAssembler();

  constructor(framings?: readonly Framing[]) {
    this.scanner = new FrameScanner(framings);
  }

  /** Whether `flush` would have something to report. */
  get waiting(): boolean {
    return this.scanner.waiting || this.assembler.waiting;
  }

  push(chunk: Uint8Array): Assembled[] {
    return this.scanner.push(chunk).flatMap((scanned) => this.assembler.accept(scanned));
  }

  /** Call when the stream ends or has been silent for too long. It can be used again after. */
  flush(): Assembled[] {
    const found = this.scanner.flush().flatMap((scanned) => this.assembler.accept(scanned));
    return [...found, ...this.assembler.flush()];
  }
}
