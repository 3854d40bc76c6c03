import { classes, cosemObject } from '@meterhead/cosem';
import { data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import { associationLn, sapAssignment } from '../../objects/association.js';
import { activityCalendar } from '../../objects/calendar.js';
import { clock } from '../../objects/clock.js';
import { fixed, implement, type SimulatedObject } from '../../objects/object.js';
import { dataObject, register, textObject } from '../../objects/registers.js';
import { scriptTable } from '../../objects/scripts.js';
import type { LogicalDevices } from '../family.js';
import { billingObjects } from './billing.js';
import { EVENT, histories, logbook } from './events.js';
import type { Break } from './intervals.js';
import { loadProfile } from './load-profiles.js';
import { CT_RATIO, instantaneousValues, totals } from './quantities.js';

const MANAGEMENT = 1;
const ELECTRICITY = 17;
/** Value group E of each client's association object. */
const ASSOCIATIONS = {
  [MANAGEMENT]: { field: 2, reader: 6 },
  [ELECTRICITY]: { field: 13, reader: 14 },
};
const COVER_BIT = 6;

function alarms(obis: Obis, bits: readonly number[], stimuli = {}): SimulatedObject {
  return implement(cosemObject(classes.register, obis), {
    stimuli,
    attributes: {
      value: { get: () => data.bitString(bits.join('')) },
      scalerUnit: fixed({ scaler: 0, unit: '' }),
    },
  });
}

export function logicalDevices(meter: VirtualMeter): LogicalDevices {
  const clockSettings: Break[] = [];
  const closedOnDemand: number[] = [];
  const nonFatal = new Array<number>(40).fill(0);
  const recorders = ([1, 2] as const).map((number) => loadProfile(meter, number, clockSettings));
  const names = {
    [MANAGEMENT]: `SLB761MA${meter.id}`,
    [ELECTRICITY]: `SLB761${meter.breaks('device-name') ? 'XX' : 'EL'}${meter.id}`,
  };

  const inBoth = [
    clock(meter, (from, to) => {
      clockSettings.push({ from, to, cause: 'clock' });
      meter.logEvent('logbook', EVENT.clockSet);
    }),
    dataObject('0-0:96.1.0.255', data.visibleString(meter.id)),
    dataObject('0-0:142.1.1.255', data.structure(data.unsigned(6), data.unsigned(21))),
    dataObject('1-1:0.4.2.255', data.longUnsigned(CT_RATIO * 5)),
    dataObject('1-1:0.4.5.255', data.unsigned(5)),
    dataObject('1-1:0.4.3.255', data.doubleLongUnsigned(1)),
    dataObject('1-1:0.4.6.255', data.longUnsigned(1)),
    ...[...totals(meter), ...instantaneousValues(meter)].map((one) => register(meter, one)),
    ...recorders.flatMap(({ objects }) => objects),
    ...billingObjects(meter, closedOnDemand),
    logbook(meter),
    ...histories(meter),
    alarms('0-0:97.97.1.255', new Array<number>(8).fill(0)),
    alarms('0-0:97.97.2.255', nonFatal, {
      'open-cover'() {
        nonFatal[COVER_BIT] = 1;
        meter.logEvent('cover', 0);
      },
    }),
  ];
  const calendar = activityCalendar(meter, {
    obis: '0-0:13.0.0.255',
    specialDaysObis: '0-0:11.0.0.255',
    scriptTable: '255-255:255.255.255.255',
    daily: { 0: 0 },
    capacity: { seasons: 12, weeks: 12, days: 24, switches: 16, specialDays: 100 },
  });
  const deviceAt = (logicalDevice: keyof typeof names): SimulatedObject[] => [
    associationLn(meter, { logicalDevice }),
    ...Object.entries(ASSOCIATIONS[logicalDevice]).map(([name, e]) =>
      associationLn(meter, {
        logicalDevice,
        obis: `0-0:40.0.${e}.255`,
        client: meter.client(name),
      }),
    ),
    textObject('0-0:42.0.0.255', names[logicalDevice]),
    ...inBoth,
  ];

  return {
    [ELECTRICITY]: deviceAt(ELECTRICITY),
    [MANAGEMENT]: [
      ...deviceAt(MANAGEMENT),
      sapAssignment(names),
      ...recorders.map(({ channelSettings }) => channelSettings),
      // The meter has no method that activates a calendar.
      ...calendar.objects.map((object) => ({ ...object, methods: {} })),
      scriptTable('0-0:10.0.1.255', {
        1() {
          closedOnDemand.push(meter.now());
          meter.logEvent('logbook', EVENT.billingOnDemand);
        },
      }),
      scriptTable('0-0:10.1.0.255', {
        1() {
          nonFatal.fill(0);
          meter.logEvent('logbook', EVENT.alarmsCleared);
        },
      }),
    ],
  };
}
