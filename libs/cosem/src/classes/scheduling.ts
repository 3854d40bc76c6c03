import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';
import { scriptCall } from './structures.js';

export const clock = defineClass({
  classId: 8,
  attributes: {
    time: attribute(2, is.dateTime),
    timeZone: attribute(3, is.long),
    status: attribute(4, is.unsigned),
    daylightSavingsBegin: attribute(5, is.dateTime),
    daylightSavingsEnd: attribute(6, is.dateTime),
    daylightSavingsDeviation: attribute(7, is.integer),
    daylightSavingsEnabled: attribute(8, is.boolean),
    clockBase: attribute(
      9,
      is.enumeration(['not-defined', 'crystal', 'mains-50-hz', 'mains-60-hz', 'gps', 'radio']),
    ),
  },
  methods: {
    adjustToQuarter: method(1),
    adjustToMeasuringPeriod: method(2),
    adjustToMinute: method(3),
    adjustToPresetTime: method(4),
    presetAdjustingTime: method(
      5,
      is.structure({
        presetTime: is.dateTime,
        validityStart: is.dateTime,
        validityEnd: is.dateTime,
      }),
    ),
    shiftTime: method(6, is.long),
  },
});

const scriptAction = is.structure({
  service: is.enumeration(['write-attribute', 'execute-method'], 1),
  classId: is.longUnsigned,
  obis: is.obis,
  index: is.integer,
  parameter: is.any,
});

export const scriptTable = defineClass({
  classId: 9,
  attributes: {
    scripts: attribute(
      2,
      is.array(is.structure({ id: is.longUnsigned, actions: is.array(scriptAction) })),
    ),
  },
  methods: {
    execute: method(1, is.longUnsigned),
  },
});

const scheduleEntry = is.structure({
  index: is.longUnsigned,
  enabled: is.boolean,
  scriptTable: is.obis,
  selector: is.longUnsigned,
  switchTime: is.time,
  validityWindow: is.longUnsigned,
  weekdays: is.bits,
  specialDays: is.bits,
  beginDate: is.date,
  endDate: is.date,
});

export const schedule = defineClass({
  classId: 10,
  attributes: {
    entries: attribute(2, is.array(scheduleEntry)),
  },
  methods: {
    enableDisable: method(
      1,
      is.structure({
        firstToDisable: is.longUnsigned,
        lastToDisable: is.longUnsigned,
        firstToEnable: is.longUnsigned,
        lastToEnable: is.longUnsigned,
      }),
    ),
    insert: method(2, scheduleEntry),
    delete: method(3, is.structure({ first: is.longUnsigned, last: is.longUnsigned })),
  },
});

const specialDay = is.structure({ index: is.longUnsigned, date: is.date, dayId: is.unsigned });

export const specialDaysTable = defineClass({
  classId: 11,
  attributes: {
    entries: attribute(2, is.array(specialDay)),
  },
  methods: {
    insert: method(1, specialDay),
    delete: method(2, is.longUnsigned),
  },
});

const seasons = is.array(is.structure({ name: is.bytes, start: is.dateTime, weekName: is.bytes }));
const weeks = is.array(
  is.structure({
    name: is.bytes,
    monday: is.unsigned,
    tuesday: is.unsigned,
    wednesday: is.unsigned,
    thursday: is.unsigned,
    friday: is.unsigned,
    saturday: is.unsigned,
    sunday: is.unsigned,
  }),
);
const dayAction = is.structure({
  startTime: is.time,
  scriptTable: is.obis,
  selector: is.longUnsigned,
});
const days = is.array(is.structure({ dayId: is.unsigned, actions: is.array(dayAction) }));

export const activityCalendar = defineClass({
  classId: 20,
  attributes: {
    calendarNameActive: attribute(2, is.bytes),
    seasonProfileActive: attribute(3, seasons),
    weekProfileTableActive: attribute(4, weeks),
    dayProfileTableActive: attribute(5, days),
    calendarNamePassive: attribute(6, is.bytes),
    seasonProfilePassive: attribute(7, seasons),
    weekProfileTablePassive: attribute(8, weeks),
    dayProfileTablePassive: attribute(9, days),
    activatePassiveCalendarTime: attribute(10, is.dateTime),
  },
  methods: {
    activatePassiveCalendar: method(1),
  },
});

export const singleActionSchedule = defineClass({
  classId: 22,
  attributes: {
    executedScript: attribute(2, scriptCall),
    /** 1 to 5: how many times there may be, and whether their dates may hold wildcards. */
    type: attribute(3, is.enumCode),
    executionTime: attribute(4, is.array(is.structure({ time: is.time, date: is.date }))),
  },
  methods: {},
});
