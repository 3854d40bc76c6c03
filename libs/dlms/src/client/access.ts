import type { AccessSpecification } from '../apdu/access.js';
import type { Apdu } from '../apdu/apdu.js';
import { data, type Data } from '../axdr/data.js';
import { NO_BYTES } from '../bytes/arrays.js';
import type { AccessItem, ItemResult } from './association.js';
import { inBatches, oneForEach, resultOf } from './batches.js';
import type { Conversation } from './conversation.js';

export function access(
  conversation: Conversation,
  items: readonly AccessItem[],
): Promise<ItemResult[]> {
  conversation.require('access');
  return inBatches(conversation, items, {
    request: (batch) => accessRequest(batch, 0),
    async send(batch) {
      const request = accessRequest(batch, conversation.nextLongInvokeId());
      const reply = await conversation.request(request, 'access-response');
      const values = oneForEach(batch, reply.values);
      return reply.results.map(({ result }, index) => resultOf(result, values[index]));
    },
  });
}

function accessRequest(items: readonly AccessItem[], longInvokeId: number): Apdu {
  const lists = { requests: items.map(specificationOf), values: items.map(valueOf) };
  return { type: 'access-request', longInvokeId, dateTime: NO_BYTES, ...lists };
}

function specificationOf(item: AccessItem): AccessSpecification {
  if ('method' in item) return { service: 'action', method: item.method };
  const service = 'value' in item ? 'set' : 'get';
  const { access, ...attribute } = item.attribute;
  if (!access) return { service, attribute };
  return { service: `${service}-with-selection`, attribute: { ...attribute, access } };
}

function valueOf(item: AccessItem): Data {
  if ('method' in item) return item.parameter ?? data.null;
  return 'value' in item ? item.value : data.null;
}
