import type { HdlcFrame } from './hdlc/frame.js';
import type { MbusFrame } from './mbus.js';
import type { WrapperFrame } from './wrapper.js';

export type Frame = WrapperFrame | HdlcFrame | MbusFrame;
export type Framing = Frame['framing'];

export const FRAMINGS: readonly Framing[] = ['wrapper', 'hdlc', 'mbus'];

/** The largest APDU that a conformance block can announce, and that the wrapper can carry. */
export const MAX_APDU_BYTES = 0xffff;

/** What one framing makes of the bytes at a position. Undefined: none of its frames starts there. */
export type Scan<F extends Frame = Frame> =
  | { readonly frame: F; readonly length: number; readonly payloadAt: number }
  | { readonly needs: number }
  | { readonly code: string; readonly problem: string }
  | undefined;
