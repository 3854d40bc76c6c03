import { captureObject, classes, CLOCK_COLUMN, cosemObject } from '@meterhead/cosem';
import { standardImageObjects } from '../../firmware/image-objects.js';
import { passwordIn } from '../../keys/password.js';
import type { Profile } from '../../profile/profile.js';
import { idisSignals } from '../../push/signals.js';
import { genericChecks } from './checks.js';
import { idisEvents, idisStatusBits } from './idis.js';

const register = (quantity: string): { classId: number; obis: string } =>
  cosemObject(classes.register, `1-0:${quantity}.255`);

const energy = ['1.8.0', '2.8.0', '3.8.0', '4.8.0'].map(register);
const instantaneous = ['1', '2', '31', '51', '71', '32', '52', '72'].map((quantity) =>
  register(`${quantity}.7.0`),
);
const alarmBits = idisSignals.alarms['0-0:97.98.20.255'] ?? {};
const intervalStatus = '0-0:96.10.1.255';

/** Any meter that keeps to the Blue Book's usual objects. Every family extends it. */
export const generic: Profile = {
  id: 'generic',
  name: 'Generic DLMS/COSEM meter',
  address: { framing: 'wrapper', server: 1 },
  clients: {
    public: { sap: 16, authentication: 'none' },
    management: {
      sap: 1,
      authentication: 'by-keys',
      policy: 'by-keys',
      counter: '0-0:43.1.0.255',
      securitySetup: '0-0:43.0.0.255',
      changeSecret: passwordIn('0-0:40.0.0.255', 'management'),
    },
  },
  access: { public: 'public', read: 'management', manage: 'management', push: 'management' },
  time: { deviationSign: 'standard', observesDst: true },
  objects: {
    clock: cosemObject(classes.clock, '0-0:1.0.0.255'),
    deviceName: cosemObject(classes.data, '0-0:42.0.0.255'),
    serialNumber: cosemObject(classes.data, '0-0:96.1.0.255'),
    image: standardImageObjects,
    firmwareVersion: cosemObject(classes.data, '1-0:0.2.0.255'),
    disconnectControl: cosemObject(classes.disconnectControl, '0-0:96.3.10.255'),
    disconnectSchedule: {
      schedule: cosemObject(classes.singleActionSchedule, '0-0:15.0.1.255'),
      disconnect: { scriptTable: '0-0:10.0.106.255', selector: 3 },
      reconnect: { scriptTable: '0-0:10.0.106.255', selector: 4 },
    },
    calendars: {
      tariff: {
        calendar: cosemObject(classes.activityCalendar, '0-0:13.0.0.255'),
        specialDays: cosemObject(classes.specialDaysTable, '0-0:11.0.0.255'),
        scriptTable: '0-0:10.0.100.255',
      },
    },
    billingReset: { script: { scriptTable: '0-0:10.0.1.255', selector: 1 } },
    alarms: {
      errors: { obis: '0-0:97.97.0.255', bits: alarmBits, clearedBy: 'writing-zero' },
      'alarms-1': { obis: '0-0:97.98.0.255', bits: alarmBits, clearedBy: 'writing-zero' },
    },
  },
  registers: { default: [...energy, ...instantaneous], energy, instantaneous },
  series: {
    interval: {
      obis: '1-0:99.1.0.255',
      selection: 'range',
      periodSeconds: 900,
      status: { obis: intervalStatus, bits: idisStatusBits },
      columns: [
        CLOCK_COLUMN,
        captureObject(classes.data.classId, intervalStatus),
        ...energy.map(({ classId, obis }) => captureObject(classId, obis)),
      ],
    },
    daily: {
      obis: '1-0:99.2.0.255',
      selection: 'range',
      periodSeconds: 86_400,
      status: { obis: '0-0:96.10.2.255', bits: idisStatusBits },
    },
    billing: { obis: '0-0:98.1.0.255', selection: 'whole' },
  },
  eventLogs: {
    standard: { obis: '0-0:99.98.0.255', names: idisEvents },
    fraud: { obis: '0-0:99.98.1.255', names: idisEvents },
  },
  names: {},
  quirks: {},
  checks: genericChecks,
  operations: [],
};
