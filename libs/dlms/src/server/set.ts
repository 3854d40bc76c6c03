import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { decodeWith, listOf } from '../apdu/codec.js';
import { anyData } from '../apdu/fields.js';
import type { DataAccessResult } from '../apdu/results.js';
import type { Data } from '../axdr/data.js';
import { decodeData } from '../axdr/decode.js';
import type { AttributeRef } from '../client/association.js';
import { IncomingBlocks } from './long-transfer.js';
import { inOrder, type ServiceCall } from './service-call.js';

const type = 'set-response';

type Target = { attribute: AttributeRef } | { attributes: readonly AttributeRef[] };

export class SetService {
  private readonly incoming = new IncomingBlocks<Target>();

  async serve(request: ApduOf<'set-request'>, call: ServiceCall): Promise<Apdu> {
    call.require('set');
    const { invokeId } = request;
    if (request.form === 'normal') {
      const result = await call.set(request.attribute, request.value);
      return { type, form: 'normal', invokeId, result };
    }
    if (request.form === 'with-list') {
      const results = await setAll(call, request.attributes, request.values);
      return { type, form: 'with-list', invokeId, results };
    }

    call.require('block-transfer-with-set-or-write');
    if (request.form !== 'with-datablock') this.incoming.begin(request);
    const reply = { type, invokeId, number: request.block.number } as const;
    const joined = this.incoming.add(request.block);
    if (joined === 'more') return { ...reply, form: 'datablock' };
    if (typeof joined === 'string') {
      const result = joined === 'idle' ? 'no-long-set-in-progress' : 'data-block-number-invalid';
      return { ...reply, form: 'last-datablock', result };
    }
    const { target, bytes } = joined;
    if ('attribute' in target) {
      const result = await call.set(target.attribute, decodeData(bytes));
      return { ...reply, form: 'last-datablock', result };
    }
    const results = await setAll(call, target.attributes, decodeWith(listOf(anyData), bytes));
    return { ...reply, form: 'last-datablock-with-list', results };
  }
}

function setAll(
  call: ServiceCall,
  attributes: readonly AttributeRef[],
  values: readonly Data[],
): Promise<DataAccessResult[]> {
  call.requireList(attributes, values);
  return inOrder(attributes, (attribute, index) => call.set(attribute, values[index]));
}
