import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';

const objectDefinition = is.structure({ classId: is.longUnsigned, obis: is.obis });
const registerMask = is.structure({ name: is.bytes, indexes: is.array(is.unsigned) });

export const data = defineClass({
  classId: 1,
  attributes: {
    value: attribute(2, is.any),
  },
  methods: {},
});

export const register = defineClass({
  classId: 3,
  attributes: {
    value: attribute(2, is.any),
    scalerUnit: attribute(3, is.scalerUnit),
  },
  methods: {
    reset: method(1),
  },
});

export const extendedRegister = defineClass({
  classId: 4,
  attributes: {
    value: attribute(2, is.any),
    scalerUnit: attribute(3, is.scalerUnit),
    status: attribute(4, is.any),
    captureTime: attribute(5, is.dateTime),
  },
  methods: {
    reset: method(1),
  },
});

export const demandRegister = defineClass({
  classId: 5,
  attributes: {
    currentAverageValue: attribute(2, is.any),
    lastAverageValue: attribute(3, is.any),
    scalerUnit: attribute(4, is.scalerUnit),
    status: attribute(5, is.any),
    captureTime: attribute(6, is.dateTime),
    startTimeCurrent: attribute(7, is.dateTime),
    period: attribute(8, is.doubleLongUnsigned),
    numberOfPeriods: attribute(9, is.longUnsigned),
  },
  methods: {
    reset: method(1),
    nextPeriod: method(2),
  },
});

export const registerActivation = defineClass({
  classId: 6,
  attributes: {
    registerAssignment: attribute(2, is.array(objectDefinition)),
    maskList: attribute(3, is.array(registerMask)),
    activeMask: attribute(4, is.bytes),
  },
  methods: {
    addRegister: method(1, objectDefinition),
    addMask: method(2, registerMask),
    deleteMask: method(3, is.bytes),
  },
});

export const profileGeneric = defineClass({
  classId: 7,
  attributes: {
    /** See `expandBuffer`. */
    buffer: attribute(2, is.any),
    captureObjects: attribute(3, is.array(is.captureObject)),
    capturePeriod: attribute(4, is.doubleLongUnsigned),
    sortMethod: attribute(
      5,
      is.enumeration(
        ['fifo', 'lifo', 'largest', 'smallest', 'nearest-to-zero', 'farthest-from-zero'],
        1,
      ),
    ),
    sortObject: attribute(6, is.nullable(is.captureObject)),
    entriesInUse: attribute(7, is.doubleLongUnsigned),
    profileEntries: attribute(8, is.doubleLongUnsigned),
  },
  methods: {
    reset: method(1),
    capture: method(2),
  },
});

export const registerTable = defineClass({
  classId: 61,
  attributes: {
    tableCellValues: attribute(2, is.array(is.any)),
    tableCellDefinition: attribute(
      3,
      is.structure({
        classId: is.longUnsigned,
        obis: is.obis,
        groupEValues: is.array(is.unsigned),
        attribute: is.integer,
      }),
    ),
    scalerUnit: attribute(4, is.scalerUnit),
  },
  methods: {
    reset: method(1),
    capture: method(2),
  },
});

export const compactData = defineClass({
  classId: 62,
  attributes: {
    /** See `decodeCompactData`. */
    compactBuffer: attribute(2, is.bytes),
    captureObjects: attribute(3, is.array(is.captureObject)),
    templateId: attribute(4, is.unsigned),
    templateDescription: attribute(5, is.bytes),
    captureMethod: attribute(6, is.enumeration(['invoke', 'implicit'])),
  },
  methods: {
    reset: method(1),
    capture: method(2),
  },
});

export const statusMapping = defineClass({
  classId: 63,
  attributes: {
    statusWord: attribute(2, is.any),
    mappingTable: attribute(3, is.structure({ referenceTableId: is.unsigned, mapping: is.any })),
  },
  methods: {},
});
