import { classes, cosemObject } from '@meterhead/cosem';
import { AccessError, data } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { implement, stored, type SimulatedObject } from './object.js';
import { dataObject } from './registers.js';
import { scriptTable, singleActionSchedule } from './scripts.js';

const ACTIVATION = { scriptTable: '0-0:10.0.107.255', selector: 1 };

const bytesOf = (text: string): Uint8Array => new TextEncoder().encode(text);

/** Class 18 with its scheduler, and the running firmware's identifier and signature. */
export function imageTransfer(meter: VirtualMeter, onActivate: () => void): SimulatedObject[] {
  const enabled = stored(false, (on) => {
    if (!on) meter.firmware.status = 'not-initiated';
  });
  const firmware = (): VirtualMeter['firmware'] => {
    if (enabled.value) return meter.firmware;
    throw new AccessError('object-unavailable');
  };
  const activate = (): undefined => {
    firmware().activate();
    onActivate();
  };

  const transfer = implement(cosemObject(classes.imageTransfer, '0-0:44.0.0.255'), {
    attributes: {
      imageBlockSize: { get: () => meter.firmware.blockSize },
      imageTransferredBlocksStatus: { get: () => meter.firmware.has.map(Number).join('') },
      imageFirstNotTransferredBlockNumber: {
        get: () => [...meter.firmware.has, false].indexOf(false),
      },
      imageTransferEnabled: enabled,
      imageTransferStatus: { get: () => meter.firmware.poll() },
      imageToActivateInfo: {
        get() {
          const image = meter.firmware.verified;
          return image ? [{ ...image, identification: bytesOf(image.identifier) }] : [];
        },
      },
    },
    methods: {
      imageTransferInitiate({ identifier, size }): undefined {
        firmware().initiate(new TextDecoder().decode(identifier), size);
      },
      imageBlockTransfer({ blockNumber, block }): undefined {
        firmware().take(blockNumber, block);
      },
      imageVerify: () => firmware().beginVerifying(),
      imageActivate(): undefined {
        activate();
        meter.rebooting = true;
      },
    },
  });
  return [
    transfer,
    scriptTable(ACTIVATION.scriptTable, { [ACTIVATION.selector]: activate }),
    singleActionSchedule(meter, '0-0:15.0.2.255', ACTIVATION),
    dataObject('1-0:0.2.0.255', { get: () => data.octetString(bytesOf(meter.firmware.version)) }),
    dataObject('1-0:0.2.8.255', { get: () => data.octetString(meter.firmware.signature) }),
  ];
}
