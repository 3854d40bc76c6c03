import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { encodeWith, listOf } from '../apdu/codec.js';
import { dataResult } from '../apdu/fields.js';
import { encodeData } from '../axdr/encode.js';
import { OutgoingBlocks } from './long-transfer.js';
import { inOrder, type ServiceCall } from './service-call.js';

const type = 'get-response';
const BLOCKS = 'block-transfer-with-get-or-read';
const BLOCK_HEADER_SIZE = 9;

export class GetService {
  private readonly outgoing = new OutgoingBlocks();

  async serve(request: ApduOf<'get-request'>, call: ServiceCall): Promise<Apdu> {
    call.require('get');
    const { invokeId } = request;
    const room = call.limits.room - BLOCK_HEADER_SIZE;
    if (request.form === 'next') return this.blockAfter(request.number, invokeId);
    if (request.form === 'normal') {
      const result = await call.get(request.attribute);
      const reply = { type, form: 'normal', invokeId, result } as const;
      if (!result.ok || !call.needsBlocks(reply, BLOCKS)) return reply;
      this.outgoing.begin(encodeData(result.data), room);
    } else {
      call.requireList(request.attributes);
      const results = await inOrder(request.attributes, (attribute) => call.get(attribute));
      const reply = { type, form: 'with-list', invokeId, results } as const;
      if (!call.needsBlocks(reply, BLOCKS)) return reply;
      this.outgoing.begin(encodeWith(listOf(dataResult), results), room);
    }
    return this.blockAfter(0, invokeId);
  }

  private blockAfter(number: number, invokeId: number): Apdu {
    const reply = { type, form: 'with-datablock', invokeId } as const;
    const { inProgress } = this.outgoing;
    const block = this.outgoing.after(number);
    if (block) return { ...reply, ...block, result: { ok: true, data: block.bytes } };
    const reason = inProgress ? 'data-block-number-invalid' : 'no-long-get-in-progress';
    return { ...reply, last: true, number, result: { ok: false, reason } };
  }
}
