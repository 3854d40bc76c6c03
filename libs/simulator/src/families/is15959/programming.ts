import { classes, cosemObject, startOfLocalDay } from '@meterhead/cosem';
import { AccessError, asNumber, data, type Data } from '@meterhead/dlms';
import { activityCalendar } from '../../objects/calendar.js';
import { clock } from '../../objects/clock.js';
import { disconnectControl } from '../../objects/disconnect-control.js';
import { fixed, implement, stored, type SimulatedObject } from '../../objects/object.js';
import { dataObject } from '../../objects/registers.js';
import { scriptTable, singleActionSchedule } from '../../objects/scripts.js';
import type { Parts } from './buffers.js';

export const HDLC_SETUP = cosemObject(classes.iecHdlcSetup, '0-0:22.0.0.255');
export const DEFAULT_ADDRESS = 256;

const BILLING_SCRIPTS = '0-0:10.0.1.255';
const TARIFF_SCRIPTS = '0-0:10.0.100.255';
const ADDRESSES = { first: 0x10, last: 0x3ffd };
/** Tables 35 and 38. */
const EVENT = {
  clock: 151,
  demandPeriod: 152,
  capturePeriod: 153,
  billingSchedule: 154,
  calendar: 155,
  address: 156,
  disconnected: 301,
  connected: 302,
};

/** The programmable parameters of Tables 31 and 48 that the category has, and the breaker. */
export function programmable(parts: Parts): SimulatedObject[] {
  const { meter, model } = parts;
  return [
    clock(meter, () => meter.logEvent('transaction', EVENT.clock)),
    capturePeriod(parts),
    ...(model.category === 'B' ? [] : [demandPeriod(parts)]),
    ...billingSchedule(parts),
    ...(model.category.startsWith('C') ? timeOfUse(parts) : []),
    hdlcSetup(parts),
    disconnectControl({
      obis: '0-0:96.3.10.255',
      mode: 2,
      onChange(state) {
        meter.supply.setConnected(state === 'connected', meter.now());
        meter.logEvent('control', state === 'connected' ? EVENT.connected : EVENT.disconnected);
      },
    }),
  ];
}

function secondsAmong(allowed: readonly number[], value: Data): number {
  if (value.type !== 'long-unsigned') throw new AccessError('type-unmatched');
  if (!allowed.includes(value.value)) throw new AccessError('other-reason');
  return asNumber(value);
}

function demandPeriod({ meter }: Parts): SimulatedObject {
  const period = stored(data.longUnsigned(1800), (value) => {
    secondsAmong([900, 1800], value);
    meter.logEvent('transaction', EVENT.demandPeriod);
  });
  return dataObject('1-0:0.8.0.255', period);
}

/** B-3: a change clears the profile, which starts again with that day's first entry. */
function capturePeriod({ meter, model, history }: Parts): SimulatedObject {
  const allowed = { A: [900, 1800], B: [900], C: [900, 1800], C3: [900, 1800, 3600] };
  return dataObject('1-0:0.8.4.255', {
    get: () => data.longUnsigned(history.captureSeconds),
    set(value) {
      history.captureSeconds = secondsAmong(allowed[model.category], value);
      history.clearedUntil = startOfLocalDay(meter.now(), meter.rules);
      meter.logEvent('transaction', EVENT.capturePeriod);
    },
  });
}

function billingSchedule({ meter, model, history }: Parts): SimulatedObject[] {
  const schedule = singleActionSchedule(
    meter,
    '0-0:15.0.0.255',
    { scriptTable: BILLING_SCRIPTS, selector: 1 },
    [{ date: { day: 1 }, time: { hour: 0, minute: 0, second: 0, hundredths: 0 } }],
  );
  const { index } = classes.singleActionSchedule.attributes.executionTime;
  const times = schedule.attributes[index];
  const logged: typeof times = {
    ...times,
    set(value, caller) {
      if (model.category === 'A') throw new AccessError('read-write-denied');
      times?.set?.(value, caller);
      meter.logEvent('transaction', EVENT.billingSchedule);
    },
  };
  return [
    { ...schedule, attributes: { ...schedule.attributes, [index]: logged } },
    scriptTable(BILLING_SCRIPTS, { 1: () => history.closeBill() }),
  ];
}

/** 9.9: only the activation time activates a calendar. That also closes the running bill. */
function timeOfUse({ meter, history }: Parts): SimulatedObject[] {
  const { objects } = activityCalendar(meter, {
    obis: '0-0:13.0.0.255',
    scriptTable: TARIFF_SCRIPTS,
    daily: { 0: 1, 6: 2, 12: 3, 18: 4 },
    onActivate() {
      history.closeBill();
      meter.logEvent('transaction', EVENT.calendar);
    },
  });
  // 9.8: the scripts do nothing, since their numbers are the rates.
  const rates = Array.from({ length: 8 }, (_, index) => [index + 1, () => undefined] as const);
  return [
    ...objects.map((calendar) => ({ ...calendar, methods: {} })),
    scriptTable(TARIFF_SCRIPTS, Object.fromEntries(rates)),
  ];
}

/** Table 2: the connection that writes a new address keeps the old one until it ends. */
function hdlcSetup({ meter, model }: Parts): SimulatedObject {
  const move = (address: number): void => {
    if (address < ADDRESSES.first || address > ADDRESSES.last)
      throw new AccessError('other-reason');
    meter.physicalAddress = address;
    meter.logEvent('transaction', EVENT.address);
  };
  return implement(HDLC_SETUP, {
    attributes: {
      commSpeed: fixed('9600'),
      deviceAddress: {
        get: () => meter.physicalAddress ?? DEFAULT_ADDRESS,
        set: model.category === 'C3' ? undefined : move,
      },
    },
  });
}
