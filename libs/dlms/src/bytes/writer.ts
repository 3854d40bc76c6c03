/** A growing big-endian buffer. */
export class ByteWriter {
  private buffer = new Uint8Array(64);
  private size = 0;

  u8(value: number): this {
    this.reserve(1);
    this.buffer[this.size++] = value;
    return this;
  }

  u16(value: number): this {
    return this.u8(value >>> 8).u8(value);
  }

  u32(value: number): this {
    return this.u16(value >>> 16).u16(value);
  }

  bytes(bytes: ArrayLike<number>): this {
    this.reserve(bytes.length);
    this.buffer.set(bytes, this.size);
    this.size += bytes.length;
    return this;
  }

  /** An A-XDR or BER length, in its shortest form. */
  length(length: number): this {
    if (length < 0x80) return this.u8(length);
    if (length < 0x100) return this.u8(0x81).u8(length);
    if (length < 0x10000) return this.u8(0x82).u16(length);
    if (length < 0x1000000) return this.u32(0x83000000 + length);
    return this.u8(0x84).u32(length);
  }

  /** Bytes preceded by their length. */
  sized(bytes: Uint8Array): this {
    return this.length(bytes.length).bytes(bytes);
  }

  finish(): Uint8Array {
    return this.buffer.subarray(0, this.size);
  }

  private reserve(count: number): void {
    if (this.size + count <= this.buffer.length) return;
    const grown = new Uint8Array(Math.max(this.buffer.length * 4, this.size + count));
    grown.set(this.buffer);
    this.buffer = grown;
  }
}
