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
