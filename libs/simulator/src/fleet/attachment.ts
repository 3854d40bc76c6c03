import type { VirtualMeter } from '../meter/meter.js';

/** Some meters and the way that they are reached: a listening port, their modems, or a gateway. */
export interface Attachment {
  readonly meters: readonly VirtualMeter[];
  /** If it listens on one. */
  readonly port?: number;
  /** @param position Among `meters`, from 0. */
  linkOf(meter: VirtualMeter, position: number): string;
  /** Sends a push over the link itself, where that is always open. */
  push?(meter: VirtualMeter, apdus: readonly Uint8Array[]): Promise<void>;
  close(): Promise<void>;
}
