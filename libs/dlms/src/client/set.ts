import type { Apdu } from '../apdu/apdu.js';
import { AccessError } from '../apdu/results.js';
import { encodeData } from '../axdr/encode.js';
import type { AttributeRef, AttributeWrite, ItemResult } from './association.js';
import { asItemResult, inBatches, resultOf } from './batches.js';
import type { Conversation } from './conversation.js';
import { unexpectedReply } from './refusals.js';
import { sendBlocks } from './send-blocks.js';

const type = 'set-request';

export async function set(conversation: Conversation, write: AttributeWrite): Promise<undefined> {
  const { attribute, value } = write;
  requireServices(conversation, attribute);
  const invokeId = conversation.nextInvokeId();
  const request = { type, form: 'normal', invokeId, attribute, value } as const;
  const whole =
    conversation.carries(request) || !conversation.supports('block-transfer-with-set-or-write');
  const reply = whole
    ? await conversation.request(request, 'set-response')
    : await sendBlocks(conversation, encodeData(value), 'set-response', {
        first: (block) => ({ type, form: 'with-first-datablock', invokeId, attribute, block }),
        further: (block) => ({ type, form: 'with-datablock', invokeId, block }),
      });
  if (!('result' in reply)) throw unexpectedReply(`set-response ${reply.form}`, 'one result');
  if (reply.result === 'success') return;
  throw new AccessError(reply.result, `writing ${attribute.obis} attribute ${attribute.attribute}`);
}

/** A list is never sent again one by one: the meter may have applied part of it. */
export function setMany(
  conversation: Conversation,
  writes: readonly AttributeWrite[],
): Promise<ItemResult[]> {
  for (const { attribute } of writes) requireServices(conversation, attribute);
  return inBatches(conversation, writes, {
    request: (batch) => listRequest(batch, 0),
    async send(batch) {
      const [first, second] = batch;
      if (first && !second) return [await asItemResult(set(conversation, first))];
      const request = listRequest(batch, conversation.nextInvokeId());
      const reply = await conversation.request(request, 'set-response');
      if ('results' in reply) return reply.results.map((result) => resultOf(result));
      throw unexpectedReply(`set-response ${reply.form}`, 'a list of results');
    },
  });
}

function listRequest(writes: readonly AttributeWrite[], invokeId: number): Apdu {
  const attributes = writes.map(({ attribute }) => attribute);
  const values = writes.map(({ value }) => value);
  return { type, form: 'with-list', invokeId, attributes, values };
}

function requireServices(conversation: Conversation, { attribute, access }: AttributeRef): void {
  conversation.require('set');
  if (access) conversation.require('selective-access');
  if (attribute === 0) conversation.require('attribute0-supported-with-set');
}
