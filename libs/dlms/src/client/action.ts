import { methodOutcomes, type MethodOutcome } from '../apdu/action.js';
import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { decodeWith } from '../apdu/codec.js';
import { AccessError, type ActionResult, type DataAccessResult } from '../apdu/results.js';
import { data, type Data } from '../axdr/data.js';
import { decodeData } from '../axdr/decode.js';
import { encodeData } from '../axdr/encode.js';
import { DataBlockJoiner } from '../transfer/data-blocks.js';
import type { ItemResult, MethodCall } from './association.js';
import { asItemResult, inBatches, resultOf } from './batches.js';
import type { Conversation } from './conversation.js';
import { unexpectedReply } from './refusals.js';
import { sendBlocks } from './send-blocks.js';

const type = 'action-request';

export async function action(
  conversation: Conversation,
  { method, parameter }: MethodCall,
): Promise<Data | undefined> {
  const invokeId = conversation.nextInvokeId();
  const request = { type, form: 'normal', invokeId, method, parameter } as const;
  const whole =
    conversation.carries(request) || !conversation.supports('block-transfer-with-action');
  const reply =
    whole || !parameter
      ? await conversation.request(request, 'action-response')
      : await sendBlocks(conversation, encodeData(parameter), 'action-response', {
          first: (block) => ({ type, form: 'with-first-pblock', invokeId, method, block }),
          further: (block) => ({ type, form: 'with-pblock', invokeId, block }),
        });
  if (reply.form !== 'normal') return decodeData(await joinBlocks(conversation, invokeId, reply));
  const { reason, value } = settle(reply.outcome);
  if (reason === 'success') return value;
  throw new AccessError(reason, `method ${method.method} of ${method.obis}`);
}

export function actionMany(
  conversation: Conversation,
  calls: readonly MethodCall[],
): Promise<ItemResult[]> {
  conversation.require('action');
  return inBatches(conversation, calls, {
    request: (batch) => listRequest(batch, 0),
    async send(batch) {
      const [first, second] = batch;
      if (first && !second) return [await asItemResult(action(conversation, first))];
      const invokeId = conversation.nextInvokeId();
      const reply = await conversation.request(listRequest(batch, invokeId), 'action-response');
      const outcomes =
        reply.form === 'with-list'
          ? reply.outcomes
          : decodeWith(methodOutcomes, await joinBlocks(conversation, invokeId, reply));
      return outcomes.map(settle).map(({ reason, value }) => resultOf(reason, value));
    },
  });
}

function settle({ result, returned }: MethodOutcome): {
  reason: ActionResult | DataAccessResult;
  value?: Data;
} {
  if (result !== 'success' || !returned) return { reason: result };
  return returned.ok ? { reason: result, value: returned.data } : { reason: returned.reason };
}

function listRequest(calls: readonly MethodCall[], invokeId: number): Apdu {
  const methods = calls.map(({ method }) => method);
  const parameters = calls.map(({ parameter }) => parameter ?? data.null);
  return { type, form: 'with-list', invokeId, methods, parameters };
}

async function joinBlocks(
  conversation: Conversation,
  invokeId: number,
  first: ApduOf<'action-response'>,
): Promise<Uint8Array> {
  const joiner = new DataBlockJoiner();
  for (let reply = first; ;) {
    if (reply.form !== 'with-pblock') {
      throw unexpectedReply(`action-response ${reply.form}`, 'another form');
    }
    const joined = joiner.add(reply.block);
    if (joined) return joined;
    const next = { type, form: 'next-pblock', invokeId, number: reply.block.number } as const;
    reply = await conversation.request(next, 'action-response');
  }
}
