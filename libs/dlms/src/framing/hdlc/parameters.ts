import { ByteReader } from '../../bytes/reader.js';
import { ByteWriter } from '../../bytes/writer.js';
import { DecodeError } from '../../errors.js';

/** Information field sizes and windows, as the station that states them sees them. */
export interface HdlcParameters {
  readonly maxTransmit: number;
  readonly maxReceive: number;
  readonly windowTransmit: number;
  readonly windowReceive: number;
}

export const DEFAULT_HDLC_PARAMETERS: HdlcParameters = {
  maxTransmit: 128,
  maxReceive: 128,
  windowTransmit: 1,
  windowReceive: 1,
};

const MAX_INFORMATION = 2030;
const MAX_WINDOW = 7;
const FORMAT_AND_GROUP = 0x8180;
const FIELDS = new Map<number, keyof HdlcParameters>([
  [5, 'maxTransmit'],
  [6, 'maxReceive'],
  [7, 'windowTransmit'],
  [8, 'windowReceive'],
]);

/** The information field of an SNRM or UA frame. */
export function encodeHdlcParameters(parameters: HdlcParameters): Uint8Array {
  const group = new ByteWriter();
  for (const [id, name] of FIELDS) {
    const value = parameters[name];
    group.u8(id);
    if (name.startsWith('window')) group.u8(4).u32(value);
    else if (value > 0xff) group.u8(2).u16(value);
    else group.u8(1).u8(value);
  }
  return new ByteWriter().u16(FORMAT_AND_GROUP).sized(group.finish()).finish();
}

/** What is left out has its default. The group's length is ignored, since meters get it wrong. */
export function decodeHdlcParameters(information: Uint8Array): HdlcParameters {
  const parameters = { ...DEFAULT_HDLC_PARAMETERS };
  if (information.length === 0) return parameters;
  const reader = new ByteReader(information);
  if (reader.u16() !== FORMAT_AND_GROUP) {
    throw new DecodeError('hdlc-parameters', 'HDLC parameters must start with 81 80', 0);
  }
  reader.u8();
  while (reader.remaining > 0) {
    const name = FIELDS.get(reader.u8());
    const value = reader.bytes(reader.u8()).reduce((sum, byte) => sum * 256 + byte, 0);
    if (name && value > 0) parameters[name] = value;
  }
  return parameters;
}

/** One side's transmit values meet the other's receive values, and the smaller wins. */
export function negotiateHdlc(own: HdlcParameters, peer: HdlcParameters): HdlcParameters {
  return {
    maxTransmit: Math.min(own.maxTransmit, peer.maxReceive, MAX_INFORMATION),
    maxReceive: Math.min(own.maxReceive, peer.maxTransmit, MAX_INFORMATION),
    windowTransmit: Math.min(own.windowTransmit, peer.windowReceive, MAX_WINDOW),
    windowReceive: Math.min(own.windowReceive, peer.windowTransmit, MAX_WINDOW),
  };
}
