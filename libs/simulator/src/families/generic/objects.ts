import { captureObject } from '@meterhead/cosem';
import type { VirtualMeter } from '../../meter/meter.js';
import { alarmRegister } from '../../objects/alarms.js';
import { associationLn, sapAssignment } from '../../objects/association.js';
import { BillingPeriods } from '../../objects/billing.js';
import { activityCalendar } from '../../objects/calendar.js';
import { clock, clockColumn } from '../../objects/clock.js';
import { disconnectControl, SWITCHING_EVENTS } from '../../objects/disconnect-control.js';
import { eventLog, outageEvents, seededEvents } from '../../objects/event-log.js';
import { imageTransfer } from '../../objects/image-transfer.js';
import { idisStatusColumn, loadProfile } from '../../objects/load-profile.js';
import type { SimulatedObject } from '../../objects/object.js';
import { profileGeneric } from '../../objects/profile.js';
import { pushSetup } from '../../objects/push-setup.js';
import type { Quantity } from '../../objects/quantity.js';
import { dataObject, register, textObject } from '../../objects/registers.js';
import { scriptTable, singleActionSchedule } from '../../objects/scripts.js';
import { receiveCounter, securitySetup } from '../../objects/security-setup.js';
import { energies, instantaneousValues } from './quantities.js';

export const DEVICE_NAME = '0-0:42.0.0.255';
export const SERIAL_NUMBER = '0-0:96.1.0.255';
export const RECEIVE_COUNTER = '0-0:43.1.0.255';
const SECURITY_SETUP = '0-0:43.0.0.255';
const DISCONNECT_SCRIPTS = '0-0:10.0.106.255';
const BILLS_KEPT = 13;

const EVENT = {
  powerDown: 1,
  powerUp: 2,
  clockAdjustedFrom: 4,
  clockAdjustedTo: 5,
  tariffCalendarActivated: 9,
  terminalCoverRemoved: 40,
  terminalCoverClosed: 41,
  strongFieldDetected: 42,
  strongFieldGone: 43,
  firmwareActivated: 18,
  parametersChanged: 47,
  keysChanged: 48,
};

export function genericObjects(meter: VirtualMeter): SimulatedObject[] {
  const energy = energies(meter);
  const quantities = [...energy, ...instantaneousValues(meter)];
  const wholeRegisters = quantities.map(({ obis, capture }) =>
    captureObject(capture.classId, obis, 0),
  );
  return [
    ...identityAndSecurity(meter),
    clock(meter, (from, to) => {
      // A log here is in time order, so after a step back both events carry the new time.
      meter.logEvent('standard', EVENT.clockAdjustedFrom, Math.min(from, to));
      meter.logEvent('standard', EVENT.clockAdjustedTo, to);
    }),
    ...quantities.map((quantity) => register(meter, quantity)),
    ...profiles(meter, energy),
    ...logs(meter),
    ...breaker(meter),
    ...activityCalendar(meter, {
      obis: '0-0:13.0.0.255',
      specialDaysObis: '0-0:11.0.0.255',
      scriptTable: '0-0:10.0.100.255',
      onActivate: () => meter.logEvent('standard', EVENT.tariffCalendarActivated),
    }).objects,
    ...['0-0:97.97.0.255', '0-0:97.98.0.255'].flatMap((obis) => alarmRegister({ obis }).objects),
    pushSetup(meter, '0-0:25.9.0.255', wholeRegisters),
  ];
}

function identityAndSecurity(meter: VirtualMeter): SimulatedObject[] {
  const management = meter.client('management');
  return [
    associationLn(meter, { securitySetup: SECURITY_SETUP }),
    sapAssignment({ 1: meter.id }),
    ...(meter.breaks('device-name') ? [] : [textObject(DEVICE_NAME, meter.id)]),
    textObject(SERIAL_NUMBER, meter.id),
    ...imageTransfer(meter, () => meter.logEvent('standard', EVENT.firmwareActivated)),
    receiveCounter(meter, RECEIVE_COUNTER, management),
    securitySetup(meter, {
      obis: SECURITY_SETUP,
      client: management,
      onKeyChange: () => meter.logEvent('standard', EVENT.keysChanged),
    }),
  ];
}

function profiles(meter: VirtualMeter, energy: readonly Quantity[]): SimulatedObject[] {
  const time = clockColumn(meter);
  const intervalStatus = idisStatusColumn(meter, '0-0:96.10.1.255');
  const billing = new BillingPeriods(meter);
  const dailyStatus = idisStatusColumn(meter, '0-0:96.10.2.255');
  return [
    ...[intervalStatus, dailyStatus].map((status) =>
      dataObject(status.capture.obis, {
        get: () => status.cell({ start: meter.now(), time: meter.now() }),
      }),
    ),
    loadProfile(meter, {
      obis: '1-0:99.1.0.255',
      series: 'interval',
      period: 900,
      capacity: 5760,
      columns: [time, intervalStatus, ...energy],
    }),
    loadProfile(meter, {
      obis: '1-0:99.2.0.255',
      series: 'daily',
      period: 'day',
      capacity: 400,
      columns: [time, dailyStatus, ...energy],
    }),
    profileGeneric(meter, {
      obis: '0-0:98.1.0.255',
      series: 'billing',
      capacity: BILLS_KEPT,
      columns: [time, ...energy],
      rows: billing.rows(BILLS_KEPT),
    }),
    scriptTable('0-0:10.0.1.255', { 1: () => billing.close() }),
  ];
}

function logs(meter: VirtualMeter): SimulatedObject[] {
  const routine = [[EVENT.tariffCalendarActivated], [EVENT.parametersChanged]];
  const tampering = [
    [EVENT.terminalCoverRemoved, EVENT.terminalCoverClosed],
    [EVENT.strongFieldDetected, EVENT.strongFieldGone],
  ];
  return [
    ...eventLog(meter, {
      obis: '0-0:99.98.0.255',
      name: 'standard',
      codeObis: '0-0:96.11.0.255',
      capacity: 100,
      background: () => [
        ...seededEvents(meter, routine, 3),
        ...outageEvents(meter, EVENT.powerDown, EVENT.powerUp),
      ],
    }),
    ...eventLog(meter, {
      obis: '0-0:99.98.1.255',
      name: 'fraud',
      codeObis: '0-0:96.11.1.255',
      capacity: 30,
      background: () => seededEvents(meter, tampering, 20),
    }),
  ];
}

function breaker(meter: VirtualMeter): SimulatedObject[] {
  const control = disconnectControl({
    obis: '0-0:96.3.10.255',
    mode: 2,
    onChange(state, trigger) {
      meter.supply.setConnected(state === 'connected', meter.now());
      meter.logEvent('standard', SWITCHING_EVENTS[trigger]);
    },
  });
  return [
    control,
    scriptTable(DISCONNECT_SCRIPTS, {
      3: () => control.stimuli?.['remote-disconnect']?.(),
      4: () => control.stimuli?.['remote-reconnect']?.(),
    }),
    singleActionSchedule(meter, '0-0:15.0.1.255', { scriptTable: DISCONNECT_SCRIPTS, selector: 3 }),
  ];
}
