import { DecodeError } from '../errors.js';

/** Where a decoded field lies: bytes `start` up to but not including `end`. */
export interface Span {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly value: unknown;
  readonly children: readonly Span[];
}

/** A big-endian cursor that never reads past the end. */
export class ByteReader {
  offset = 0;

  /** How many A-XDR values have been announced so far, so that one limit covers a whole APDU. */
  elements = 0;

  // Kept here because a typed array's own getters cost as much as decoding a value.
  private readonly buffer: ArrayBufferLike;
  private readonly base: number;
  private readonly size: number;

  /** @param spans If given, receives the tree of the fields that are read. */
  constructor(
    readonly source: Uint8Array,
    public spans?: Span[],
  ) {
    this.buffer = source.buffer;
    this.base = source.byteOffset;
    this.size = source.length;
  }

  /** Reads one named field, and records its span if spans are wanted. */
  field<T>(name: string, read: (reader: ByteReader) => T): T {
    const siblings = this.spans;
    if (!siblings) return read(this);
    const start = this.offset;
    const children: Span[] = [];
    this.spans = children;
    const value = read(this);
    this.spans = siblings;
    siblings.push({ name, start, end: this.offset, value, children });
    return value;
  }

  get remaining(): number {
    return this.size - this.offset;
  }

  /** The next byte without consuming it, or undefined at the end. */
  peek(): number | undefined {
    return this.source[this.offset];
  }

  u8(): number {
    const byte = this.source[this.offset];
    if (byte === undefined) throw this.truncated(1);
    this.offset++;
    return byte;
  }

  u16(): number {
    return (this.u8() << 8) | this.u8();
  }

  u32(): number {
    const { source, offset } = this;
    if (offset + 4 > this.size) throw this.truncated(4);
    this.offset = offset + 4;
    const high = ((source[offset] ?? 0) << 24) | ((source[offset + 1] ?? 0) << 16);
    return (high | ((source[offset + 2] ?? 0) << 8) | (source[offset + 3] ?? 0)) >>> 0;
  }

  /** A view of the source, not a copy. */
  bytes(count: number): Uint8Array {
    if (count > this.remaining) throw this.truncated(count);
    const view = new Uint8Array(this.buffer, this.base + this.offset, count);
    this.offset += count;
    return view;
  }

  rest(): Uint8Array {
    return this.bytes(this.remaining);
  }

  /** An A-XDR or BER length. Meters send non-minimal forms such as 82 00 3A. */
  length(): number {
    const first = this.u8();
    if (first < 0x80) return first;
    const size = first & 0x7f;
    if (size === 0 || size > 4) {
      throw new DecodeError(
        'invalid-length',
        `A length cannot take ${size} bytes`,
        this.offset - 1,
      );
    }
    let length = 0;
    for (let i = 0; i < size; i++) length = length * 256 + this.u8();
    return length;
  }

  /** Bytes preceded by their length. */
  sized(): Uint8Array {
    return this.bytes(this.length());
  }

  expectEnd(what: string): void {
    if (this.remaining === 0) return;
    const problem = `${this.remaining} bytes follow the end of ${what}`;
    throw new DecodeError('trailing-bytes', problem, this.offset);
  }

  private truncated(count: number): DecodeError {
    const problem = `The data ends early: ${count} bytes needed, ${this.remaining} left`;
    return new DecodeError('truncated', problem, this.offset);
  }
}
