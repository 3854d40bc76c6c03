import { DecodeError } from '../errors.js';
import { flag, octets, optional, sequence, u16, u8, type Codec } from './codec.js';
import { conformanceFromBits, conformanceToBits, type Conformance } from './conformance.js';

export const DLMS_VERSION = 6;

/** The smallest PDU size that the standard lets a side announce. Zero means no limit. */
export const MIN_PDU_SIZE = 12;
export const MAX_PDU_SIZE = 0xffff;

const APPLICATION_31 = [0x5f, 0x1f] as const;
const BIT_STRING_SIZE = 4;

/** The one BER field inside A-XDR. Old meters leave out the second byte of its tag. */
const conformance: Codec<readonly Conformance[]> = {
  read(reader) {
    const start = reader.offset;
    const tag = reader.u8();
    if (reader.peek() === APPLICATION_31[1]) reader.u8();
    if (tag !== APPLICATION_31[0] || reader.u8() !== BIT_STRING_SIZE) {
      throw new DecodeError('invalid-conformance', 'Expected a conformance block', start);
    }
    return conformanceFromBits(reader.u32());
  },
  write: (writer, names) =>
    writer.bytes(APPLICATION_31).u8(BIT_STRING_SIZE).u32(conformanceToBits(names)),
};

export const initiateRequest = sequence({
  dedicatedKey: optional(octets),
  responseAllowed: optional(flag),
  qualityOfService: optional(u8),
  version: u8,
  conformance,
  maxPduSize: u16,
});

export const initiateResponse = sequence({
  qualityOfService: optional(u8),
  version: u8,
  conformance,
  maxPduSize: u16,
  vaaName: u16,
});
