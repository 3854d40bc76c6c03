const MORE_LENGTH_BYTES = 0x80;

/** Follows the fixed headers in a stream of MQTT packets (MQTT 3.1.1, 2.2), and keeps no bytes. */
export class PacketSizes {
  private bodyLeft = 0;
  /** What the next byte of the length counts for, or 0 if the packet's type comes next. */
  private weight = 0;
  private length = 0;

  /** The largest length that is announced in the stream's next bytes. */
  largestIn(chunk: Buffer): number {
    let largest = 0;
    let offset = this.bodyLeft;
    while (offset < chunk.length) {
      const byte = chunk.readUInt8(offset++);
      if (this.weight === 0) {
        [this.weight, this.length] = [1, 0];
        continue;
      }
      this.length += (byte % MORE_LENGTH_BYTES) * this.weight;
      largest = Math.max(largest, this.length);
      this.weight = byte >= MORE_LENGTH_BYTES ? this.weight * MORE_LENGTH_BYTES : 0;
      if (this.weight === 0) offset += this.length;
    }
    this.bodyLeft = offset - chunk.length;
    return largest;
  }
}
