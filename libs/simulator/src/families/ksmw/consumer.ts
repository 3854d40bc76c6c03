import {
  captureObject,
  classes,
  cosemObject,
  SECOND_MS,
  type CaptureObject,
} from '@meterhead/cosem';
import { AccessError, asBytes, asNumber, data } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { implement, stored, type SimulatedObject } from '../../objects/object.js';
import { dataObject } from '../../objects/registers.js';
import { ProfileSwitch } from './profile-switch.js';

export const PORT_LOCK = '0-0:94.43.140.255';
const UNTIL_UNLOCKED = 0xffff;
const SCROLL_SECONDS = 5;

function refuseUnless(isAllowed: boolean): void {
  if (!isAllowed) throw new AccessError('other-reason');
}

/** The display (5.15) and the optical port (4.1.2). */
export function consumerSettings(meter: VirtualMeter): SimulatedObject[] {
  const message = stored(data.octetString(new Uint8Array()), (value) =>
    refuseUnless(/^[ -~]{0,64}$/.test(String.fromCharCode(...asBytes(value)))),
  );
  const lists = [1, 2, 3].map((number) =>
    implement(cosemObject(classes.profileGeneric, `0-0:21.0.${number}.255`), {
      attributes: {
        captureObjects: stored<readonly CaptureObject[]>([captureObject(3, '1-0:1.8.0.255')]),
        capturePeriod: stored(SCROLL_SECONDS),
      },
    }),
  );
  return [
    ...new ProfileSwitch(meter).objects('0-0:96.5.4.255', '0-0:15.1.5.255', '0-0:10.1.109.255'),
    ...lists,
    dataObject('0-0:96.13.1.255', message),
    dataObject(
      '0-0:94.43.142.255',
      stored(data.enum(0), (value) => refuseUnless(asNumber(value) <= 1)),
    ),
    dataObject('0-0:94.43.141.255', stored(data.structure(data.unsigned(0), data.longUnsigned(0)))),
    portLock(meter),
  ];
}

/** It counts real seconds, whatever is done to the clock. */
function portLock({ setup: { clock } }: VirtualMeter): SimulatedObject {
  let until = -Infinity;
  return dataObject(PORT_LOCK, {
    get() {
      const left = Math.ceil((until - clock.now()) / SECOND_MS);
      return data.longUnsigned(Math.min(Math.max(left, 0), UNTIL_UNLOCKED));
    },
    set(value) {
      const seconds = asNumber(value);
      until = seconds === UNTIL_UNLOCKED ? Infinity : clock.now() + seconds * SECOND_MS;
    },
  });
}
