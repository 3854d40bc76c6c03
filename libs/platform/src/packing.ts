import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { Packr } from 'msgpackr';

// Records name the fields of a list of like objects once, within each packed value.
const packr = new Packr({ useRecords: true, copyBuffers: true });

/** JSON values and `Uint8Array`s as MessagePack. */
export function pack(value: unknown): Buffer {
  return packr.pack(value);
}

export function unpack(bytes: Uint8Array): unknown {
  return packr.unpack(plainBytes(bytes));
}

/** A Buffer's `slice` and `toJSON` differ from a Uint8Array's, so none is handed to a service. */
export function plainBytes(bytes: Uint8Array): Uint8Array {
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** Setting up zlib costs more than a small input does, so its tables are sized to fit. */
export function compress(bytes: Uint8Array): Buffer {
  const windowBits = Math.min(Math.max(Math.ceil(Math.log2(bytes.length + 1)), 9), 15);
  const chunkSize = Math.max(bytes.length >> 1, 256);
  return deflateRawSync(bytes, { level: 1, windowBits, memLevel: windowBits - 7, chunkSize });
}

export function decompress(bytes: Uint8Array): Buffer {
  return inflateRawSync(bytes, { chunkSize: Math.max(bytes.length * 6, 256) });
}
