import { InputError, asItems, buildPush, data, type Obis } from '@meterhead/dlms';
import { nodeCrypto } from '@meterhead/transport';
import { getAttribute } from '../objects/access.js';
import type { SimulatedObject } from '../objects/object.js';
import type { VirtualMeter } from './meter.js';

/** The data-notification of a push setup, or of the first one, protected as the push client's is. */
export function pushOf(
  meter: VirtualMeter,
  objects: readonly SimulatedObject[],
  setup?: Obis,
): Uint8Array[] {
  const list = objects.find(({ obis, pushList }) => pushList && obis === (setup ?? obis))?.pushList;
  if (!list) {
    throw new InputError('no-push-setup', `Meter ${meter.id} has no such push setup object.`);
  }
  const values = list().map((item) => {
    const value = getAttribute({ objects }, item);
    return item.dataIndex === 0 ? value : (asItems(value)[item.dataIndex - 1] ?? data.null);
  });

  const { security } = meter.credentials.associationOf(meter.pushClient);
  const counter = meter.credentials.countersOf(meter.pushClient).next++;
  return buildPush({
    body: data.structure(...values),
    dateTime: meter.stamp(meter.now()),
    longInvokeId: counter % 2 ** 24,
    protection:
      security && security.policy !== 'none'
        ? { ...security, crypto: nodeCrypto, title: meter.systemTitle, counter }
        : undefined,
  });
}
