import { classes, cosemObject, type CaptureObject } from '@meterhead/cosem';
import { data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { pushOf } from '../meter/push.js';
import { implement, stored, type SimulatedObject } from './object.js';

const TCP = 0;
const A_XDR = 0;

/**
 * Class 40. The destination is only stored: pushes go where the fleet was told to send them, so
 * that no client can make the simulator call another host.
 */
export function pushSetup(
  meter: VirtualMeter,
  obis: Obis,
  objects: readonly CaptureObject[],
): SimulatedObject {
  const pushObjectList = stored(objects);
  return implement(cosemObject(classes.pushSetup, obis), {
    version: 0,
    pushList: () => pushObjectList.value,
    attributes: {
      pushObjectList,
      sendDestinationAndMethod: stored({ transport: TCP, destination: '', message: A_XDR }),
      communicationWindow: stored<readonly { start: Uint8Array; end: Uint8Array }[]>([]),
      randomisationStartInterval: stored(0),
      numberOfRetries: stored(0),
      repetitionDelay: stored(data.longUnsigned(0)),
    },
    methods: {
      async push(_, { objects: all }) {
        await meter.onPush?.(pushOf(meter, all, obis));
        return undefined;
      },
    },
  });
}
