import { MeterheadError } from '../errors.js';

export const MAX_TRANSFER_SIZE = 16 * 1024 * 1024;
export const MAX_TRANSFER_BLOCKS = 0xffff;

export function checkTransfer(size: number, blocks: number, maxSize = MAX_TRANSFER_SIZE): void {
  if (size <= maxSize && blocks <= MAX_TRANSFER_BLOCKS) return;
  const limit = `${maxSize} bytes or ${MAX_TRANSFER_BLOCKS} blocks`;
  throw new MeterheadError('transfer-too-large', `A block transfer exceeds ${limit}.`);
}

export function pduTooSmall(what: string): MeterheadError {
  const problem = `${what} does not fit the agreed PDU size, and block transfer cannot carry it.`;
  return new MeterheadError('pdu-too-long', problem);
}

/** The most bytes that fit in `room` together with their A-XDR length. */
export function sizedRoom(room: number): number {
  if (room <= 0x80) return room - 1;
  return room <= 0x101 ? room - 2 : room - 3;
}
