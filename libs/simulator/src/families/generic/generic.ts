import { CLOCK_COLUMN } from '@meterhead/cosem';
import { ByteWriter } from '@meterhead/dlms';
import { fullAccess, readOnlyOf } from '../../meter/clients.js';
import { CURRENT_ASSOCIATION, SAP_ASSIGNMENT } from '../../objects/association.js';
import type { Family } from '../family.js';
import { DEVICE_NAME, RECEIVE_COUNTER, SERIAL_NUMBER, genericObjects } from './objects.js';

const MANUFACTURER = 'SIM';

const publicRights = readOnlyOf([
  CURRENT_ASSOCIATION,
  SAP_ASSIGNMENT,
  DEVICE_NAME,
  SERIAL_NUMBER,
  CLOCK_COLUMN.obis,
  RECEIVE_COUNTER,
]);

/** A three-phase household meter with the objects that most DLMS meters share. */
export const generic: Family = {
  profile: 'generic',
  timeZone: 'Europe/Vienna',
  deviationSign: 'standard',
  premises: 'household',
  framing: 'wrapper',
  breakable: { 'device-name': 'It has no logical device name.' },

  identity: (number) => ({
    id: MANUFACTURER + String(number).padStart(8, '0'),
    systemTitle: new ByteWriter()
      .bytes(new TextEncoder().encode(MANUFACTURER))
      .u8(0)
      .u32(number)
      .finish(),
  }),

  clients({ authentication = 'hls-gmac', suite, policy }) {
    const usesKeys = authentication === 'hls-gmac' || authentication === 'hls-ecdsa';
    return [
      { name: 'public', sap: 16, authentication: 'none', rights: publicRights },
      {
        name: 'management',
        sap: 1,
        authentication,
        suite: suite ?? (authentication === 'hls-ecdsa' ? 1 : 0),
        policy: policy ?? (usesKeys ? 'authenticated-encrypted' : 'none'),
        rights: fullAccess,
      },
    ];
  },

  build: (meter) => ({ 1: genericObjects(meter) }),
};
