import { captureObject, classes } from '@meterhead/cosem';
import { data, type Data, type Obis } from '@meterhead/dlms';
import type { SimulatedObject } from '../../objects/object.js';
import { dataObject, textObject } from '../../objects/registers.js';
import { oneRow, type Parts } from './buffers.js';

export const DEVICE_NAME = '0-0:42.0.0.255';
export const SERIAL_NUMBER = '0-0:96.1.0.255';

const METER_TYPE = { threeWire: 0, fourWire: 2, singlePhase: 5 };

/** Tables 30 and 47. */
export function namePlate({ meter, model }: Parts): SimulatedObject[] {
  const isSinglePhase = model.category === 'C3';
  const threePhaseType = model.wires === '3' ? METER_TYPE.threeWire : METER_TYPE.fourWire;
  const ratios = { '1-0:0.4.2.255': data.longUnsigned(1), '1-0:0.4.3.255': data.longUnsigned(1) };
  const details: Record<Obis, Data> = {
    [SERIAL_NUMBER]: data.visibleString(meter.id),
    '0-0:96.1.1.255': data.visibleString('Meterhead simulator'),
    '1-0:0.2.0.255': data.visibleString('SIM-1.0.0'),
    '0-0:94.91.9.255': data.unsigned(isSinglePhase ? METER_TYPE.singlePhase : threePhaseType),
    '0-0:94.91.11.255': data.visibleString(model.category === 'C' ? 'C1' : model.category),
    '0-0:94.91.12.255': data.visibleString(isSinglePhase ? '5-30 A' : '5-10 A'),
    ...(!isSinglePhase && ratios),
    ...(!meter.breaks('name-plate') && { '0-0:96.1.4.255': data.longUnsigned(2024) }),
  };
  const entries = Object.entries(details);
  const columns = entries.map(([obis, value]) => ({
    capture: captureObject(classes.data.classId, obis),
    cell: () => value,
  }));
  return [
    textObject(DEVICE_NAME, meter.id),
    ...entries.map(([obis, value]) => dataObject(obis, value)),
    oneRow(meter, '0-0:94.91.10.255', columns),
  ];
}
