import { InputError } from '../errors.js';
import { mapped, octets, sequence, u16, u8, type ValueOf } from './codec.js';

const LAST = 0x80;
const STREAMING = 0x40;

export const MAX_GBT_WINDOW = 0x3f;

export const generalBlockTransfer = mapped(
  sequence({ control: u8, number: u16, acknowledged: u16, bytes: octets }),
  ({ control, ...block }) => ({
    last: (control & LAST) !== 0,
    streaming: (control & STREAMING) !== 0,
    window: control & MAX_GBT_WINDOW,
    ...block,
  }),
  ({ last, streaming, window, ...block }) => {
    if (window !== (window & MAX_GBT_WINDOW)) {
      throw new InputError('invalid-apdu', `A window holds at most ${MAX_GBT_WINDOW} blocks.`);
    }
    return { control: (last ? LAST : 0) | (streaming ? STREAMING : 0) | window, ...block };
  },
);

export type GbtBlock = Readonly<ValueOf<typeof generalBlockTransfer>>;
