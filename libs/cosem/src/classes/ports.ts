import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';

const baudRate = is.enumeration([
  '300',
  '600',
  '1200',
  '2400',
  '4800',
  '9600',
  '19200',
  '38400',
  '57600',
  '115200',
]);

export const iecLocalPortSetup = defineClass({
  classId: 19,
  attributes: {
    defaultMode: attribute(2, is.enumeration(['iec-62056-21', 'hdlc', 'unspecified'])),
    defaultBaud: attribute(3, baudRate),
    proposedBaud: attribute(4, baudRate),
    responseTime: attribute(5, is.enumeration(['20-ms', '200-ms'])),
    deviceAddress: attribute(6, is.bytes),
    password1: attribute(7, is.bytes),
    password2: attribute(8, is.bytes),
    password5: attribute(9, is.bytes),
  },
  methods: {},
});

export const iecHdlcSetup = defineClass({
  classId: 23,
  attributes: {
    commSpeed: attribute(2, baudRate),
    windowSizeTransmit: attribute(3, is.unsigned),
    windowSizeReceive: attribute(4, is.unsigned),
    maxInfoFieldLengthTransmit: attribute(5, is.longUnsigned),
    maxInfoFieldLengthReceive: attribute(6, is.longUnsigned),
    interOctetTimeOut: attribute(7, is.longUnsigned),
    inactivityTimeOut: attribute(8, is.longUnsigned),
    deviceAddress: attribute(9, is.longUnsigned),
  },
  methods: {},
});

const mbusValue = is.structure({ dataInformationBlock: is.bytes, valueInformationBlock: is.bytes });

export const mbusClient = defineClass({
  classId: 72,
  attributes: {
    mbusPortReference: attribute(2, is.obis),
    captureDefinition: attribute(3, is.array(mbusValue)),
    capturePeriod: attribute(4, is.doubleLongUnsigned),
    primaryAddress: attribute(5, is.unsigned),
    identificationNumber: attribute(6, is.doubleLongUnsigned),
    manufacturerId: attribute(7, is.longUnsigned),
    version: attribute(8, is.unsigned),
    deviceType: attribute(9, is.unsigned),
    accessNumber: attribute(10, is.unsigned),
    status: attribute(11, is.unsigned),
    alarm: attribute(12, is.unsigned),
    configuration: attribute(13, is.longUnsigned),
    encryptionKeyStatus: attribute(
      14,
      is.enumeration(['no-key', 'set', 'transferred', 'set-and-transferred', 'in-use']),
    ),
  },
  methods: {
    slaveInstall: method(1, is.unsigned),
    slaveDeinstall: method(2),
    capture: method(3),
    resetAlarm: method(4),
    synchronizeClock: method(5),
    dataSend: method(
      6,
      is.array(
        is.structure({
          dataInformationBlock: is.bytes,
          valueInformationBlock: is.bytes,
          value: is.any,
        }),
      ),
    ),
    setEncryptionKey: method(7, is.bytes),
    transferKey: method(8, is.bytes),
  },
});

export const mbusMasterPortSetup = defineClass({
  classId: 74,
  attributes: {
    commSpeed: attribute(2, baudRate),
  },
  methods: {},
});
