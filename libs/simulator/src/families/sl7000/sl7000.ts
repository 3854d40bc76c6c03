import { ByteWriter } from '@meterhead/dlms';
import { fullAccess, readOnly } from '../../meter/clients.js';
import type { Family } from '../family.js';
import { logicalDevices } from './objects.js';

/** An Itron SL7000 on current transformers. Its clients share one password. */
export const sl7000: Family = {
  profile: 'sl7000',
  timeZone: 'Europe/Paris',
  deviationSign: 'ignore',
  premises: 'industrial',
  framing: 'hdlc',
  breakable: {
    'device-name': 'misnames the electricity device',
    'undated-rows': 'leaves the start time out of its load profiles',
  },

  identity: (number) => ({
    id: String(36_000_000 + number),
    systemTitle: new ByteWriter().bytes(new TextEncoder().encode('SLB')).u8(0).u32(number).finish(),
  }),

  clients: () => [
    { name: 'end-customer', sap: 7, authentication: 'lls', rights: readOnly },
    { name: 'laboratory', sap: 1, authentication: 'lls', rights: fullAccess },
    { name: 'field', sap: 2, authentication: 'lls', rights: fullAccess },
    { name: 'reader', sap: 3, authentication: 'lls', rights: fullAccess },
  ],

  build: logicalDevices,
};
