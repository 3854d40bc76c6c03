import type { AccessResult, AccessSpecification } from '../apdu/access.js';
import type { Apdu, ApduOf } from '../apdu/apdu.js';
import { data, type Data } from '../axdr/data.js';
import { NO_BYTES } from '../bytes/arrays.js';
import { inOrder, type ServiceCall } from './service-call.js';

export async function serveAccess(
  { longInvokeId, requests, values }: ApduOf<'access-request'>,
  call: ServiceCall,
): Promise<Apdu> {
  call.require('access');
  call.requireList(requests, values);
  const served = await inOrder(requests, (item, index) => serveItem(item, values[index], call));
  return {
    type: 'access-response',
    longInvokeId,
    dateTime: NO_BYTES,
    values: served.map(({ value }) => value ?? data.null),
    results: served,
  };
}

async function serveItem(
  item: AccessSpecification,
  value: Data | undefined,
  call: ServiceCall,
): Promise<AccessResult & { value?: Data }> {
  if (item.service === 'action') {
    const { result, returned } = await call.action(item.method, value);
    return { service: 'action', result, value: returned?.ok ? returned.data : undefined };
  }
  if (item.service === 'set' || item.service === 'set-with-selection') {
    return { service: 'set', result: await call.set(item.attribute, value) };
  }
  const outcome = await call.get(item.attribute);
  if (!outcome.ok) return { service: 'get', result: outcome.reason };
  return { service: 'get', result: 'success', value: outcome.data };
}
