import { classes, cosemObject, type CosemObject } from '@meterhead/cosem';
import type { ObjectRef } from '@meterhead/dlms';
import type { Schedule, Script } from '../profile/control-objects.js';

/** How a family takes new firmware. */
export interface ImageObjects {
  readonly transfer: CosemObject<typeof classes.imageTransfer>;
  /** The identifiers of the running firmware's parts. An image replaces one of them. */
  readonly versions: readonly ObjectRef[];
  /** For activation at a set time. */
  readonly scheduler?: { readonly schedule: Schedule; readonly script: Script };
}

export const standardImageObjects: ImageObjects = {
  transfer: cosemObject(classes.imageTransfer, '0-0:44.0.0.255'),
  versions: [0, 1, 2].map((part) => cosemObject(classes.data, `1-${part}:0.2.0.255`)),
  scheduler: {
    schedule: cosemObject(classes.singleActionSchedule, '0-0:15.0.2.255'),
    script: { scriptTable: '0-0:10.0.107.255', selector: 1 },
  },
};
