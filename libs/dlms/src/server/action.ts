import { methodOutcomes } from '../apdu/action.js';
import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { decodeWith, encodeWith, listOf } from '../apdu/codec.js';
import { anyData } from '../apdu/fields.js';
import type { Data } from '../axdr/data.js';
import { decodeData } from '../axdr/decode.js';
import { encodeData } from '../axdr/encode.js';
import type { MethodCall, MethodRef } from '../client/association.js';
import { IncomingBlocks, OutgoingBlocks } from './long-transfer.js';
import { inOrder, type ServiceCall } from './service-call.js';

const type = 'action-response';
const BLOCKS = 'block-transfer-with-action';
const BLOCK_HEADER_SIZE = 8;

type Target = { method: MethodRef } | { methods: readonly MethodRef[] };

export class ActionService {
  private readonly incoming = new IncomingBlocks<Target>();
  private readonly outgoing = new OutgoingBlocks();

  async serve(request: ApduOf<'action-request'>, call: ServiceCall): Promise<Apdu> {
    call.require('action');
    const { invokeId } = request;
    if (request.form === 'normal') return this.invoke(call, invokeId, request);
    if (request.form === 'with-list') return this.invokeAll(call, invokeId, request);
    if (request.form === 'next-pblock') return this.blockAfter(request.number, invokeId);

    call.require(BLOCKS);
    if (request.form !== 'with-pblock') this.incoming.begin(request);
    const joined = this.incoming.add(request.block);
    if (joined === 'more') {
      return { type, form: 'next-pblock', invokeId, number: request.block.number };
    }
    if (typeof joined === 'string') return transferFailed(invokeId, joined !== 'idle');
    const { target, bytes } = joined;
    if ('method' in target) {
      return this.invoke(call, invokeId, { ...target, parameter: decodeData(bytes) });
    }
    const parameters = decodeWith(listOf(anyData), bytes);
    return this.invokeAll(call, invokeId, { ...target, parameters });
  }

  private async invoke(call: ServiceCall, invokeId: number, request: MethodCall): Promise<Apdu> {
    const outcome = await call.action(request.method, request.parameter);
    const reply = { type, form: 'normal', invokeId, outcome } as const;
    if (!outcome.returned?.ok || !call.needsBlocks(reply, BLOCKS)) return reply;
    this.outgoing.begin(encodeData(outcome.returned.data), call.limits.room - BLOCK_HEADER_SIZE);
    return this.blockAfter(0, invokeId);
  }

  private async invokeAll(
    call: ServiceCall,
    invokeId: number,
    { methods, parameters }: { methods: readonly MethodRef[]; parameters: readonly Data[] },
  ): Promise<Apdu> {
    call.requireList(methods, parameters);
    const outcomes = await inOrder(methods, (method, at) => call.action(method, parameters[at]));
    const reply = { type, form: 'with-list', invokeId, outcomes } as const;
    if (!call.needsBlocks(reply, BLOCKS)) return reply;
    this.outgoing.begin(encodeWith(methodOutcomes, outcomes), call.limits.room - BLOCK_HEADER_SIZE);
    return this.blockAfter(0, invokeId);
  }

  private blockAfter(number: number, invokeId: number): Apdu {
    const { inProgress } = this.outgoing;
    const block = this.outgoing.after(number);
    if (!block) return transferFailed(invokeId, inProgress);
    return { type, form: 'with-pblock', invokeId, block };
  }
}

function transferFailed(invokeId: number, wasInProgress: boolean): Apdu {
  const result = wasInProgress ? 'long-action-aborted' : 'no-long-action-in-progress';
  return { type, form: 'normal', invokeId, outcome: { result } };
}
