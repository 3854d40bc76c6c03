import { concatBytes, splitBytes } from '../bytes/arrays.js';
import { MeterheadError } from '../errors.js';
import { checkTransfer, pduTooSmall, sizedRoom } from './limits.js';

/** A block of the get, set, action or read service. */
export interface DataBlock {
  readonly last: boolean;
  readonly number: number;
  readonly bytes: Uint8Array;
}

/** @param room What a block's APDU leaves for the bytes and their length; the first may differ. */
export function toDataBlocks(bytes: Uint8Array, room: number, firstRoom = room): DataBlock[] {
  const firstSize = sizedRoom(firstRoom);
  if (firstSize < 1) throw pduTooSmall('The message');
  const rest = splitBytes(bytes.subarray(firstSize), sizedRoom(room));
  checkTransfer(bytes.length, rest.length + 1);
  return [bytes.subarray(0, firstSize), ...rest].map((part, index) => ({
    last: index === rest.length,
    number: index + 1,
    bytes: part,
  }));
}

export function blockOutOfOrder(found: number, expected: number): MeterheadError {
  const problem = `Block ${found} came where block ${expected} was due.`;
  return new MeterheadError('block-out-of-order', problem, { retryable: true });
}

export class DataBlockJoiner {
  private readonly parts: Uint8Array[] = [];
  private size = 0;

  get expected(): number {
    return this.parts.length + 1;
  }

  /** The joined bytes, once the last block is in. */
  add({ last, number, bytes }: DataBlock): Uint8Array | undefined {
    if (number !== this.expected) throw blockOutOfOrder(number, this.expected);
    this.size += bytes.length;
    checkTransfer(this.size, number);
    this.parts.push(bytes);
    return last ? concatBytes(this.parts) : undefined;
  }
}
