import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';
import { scriptCall, valueDefinition } from './structures.js';

export const registerMonitor = defineClass({
  classId: 21,
  attributes: {
    thresholds: attribute(2, is.array(is.any)),
    monitoredValue: attribute(3, valueDefinition),
    actions: attribute(4, is.array(is.structure({ up: scriptCall, down: scriptCall }))),
  },
  methods: {},
});

export const parameterMonitor = defineClass({
  classId: 65,
  attributes: {
    changedParameter: attribute(
      2,
      is.structure({
        classId: is.longUnsigned,
        obis: is.obis,
        attribute: is.integer,
        value: is.any,
      }),
    ),
    captureTime: attribute(3, is.dateTime),
    parameterList: attribute(4, is.array(valueDefinition)),
    parameterListName: attribute(5, is.bytes),
    hashAlgorithmId: attribute(6, is.enumCode),
    parameterValueDigest: attribute(7, is.bytes),
    parameterValues: attribute(8, is.any),
  },
  methods: {
    addParameter: method(1, valueDefinition),
    deleteParameter: method(2, valueDefinition),
  },
});

export const disconnectControl = defineClass({
  classId: 70,
  attributes: {
    outputState: attribute(2, is.boolean),
    controlState: attribute(
      3,
      is.enumeration(['disconnected', 'connected', 'ready-for-reconnection']),
    ),
    /** Selects the transitions that are allowed. In mode 0 there are none. */
    controlMode: attribute(4, is.enumCode),
  },
  methods: {
    remoteDisconnect: method(1),
    remoteReconnect: method(2),
  },
});

export const limiter = defineClass({
  classId: 71,
  attributes: {
    monitoredValue: attribute(2, valueDefinition),
    thresholdActive: attribute(3, is.any),
    thresholdNormal: attribute(4, is.any),
    thresholdEmergency: attribute(5, is.any),
    minOverThresholdDuration: attribute(6, is.doubleLongUnsigned),
    minUnderThresholdDuration: attribute(7, is.doubleLongUnsigned),
    emergencyProfile: attribute(
      8,
      is.structure({
        id: is.longUnsigned,
        activationTime: is.dateTime,
        duration: is.doubleLongUnsigned,
      }),
    ),
    emergencyProfileGroupIdList: attribute(9, is.array(is.longUnsigned)),
    emergencyProfileActive: attribute(10, is.boolean),
    actions: attribute(11, is.structure({ overThreshold: scriptCall, underThreshold: scriptCall })),
  },
  methods: {},
});
