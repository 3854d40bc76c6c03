import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';
import { timeWindow } from './structures.js';

export const autoAnswer = defineClass({
  classId: 28,
  attributes: {
    mode: attribute(2, is.enumCode),
    listeningWindow: attribute(3, is.array(timeWindow)),
    status: attribute(4, is.enumeration(['inactive', 'active', 'locked'])),
    numberOfCalls: attribute(5, is.unsigned),
    numberOfRings: attribute(6, is.structure({ inWindow: is.unsigned, outOfWindow: is.unsigned })),
    listOfAllowedCallers: attribute(
      7,
      is.array(
        is.structure({ callerId: is.text, callType: is.enumeration(['normal', 'wake-up']) }),
      ),
    ),
  },
  methods: {},
});

export const autoConnect = defineClass({
  classId: 29,
  attributes: {
    mode: attribute(2, is.enumCode),
    repetitions: attribute(3, is.unsigned),
    repetitionDelay: attribute(4, is.longUnsigned),
    callingWindow: attribute(5, is.array(timeWindow)),
    destinationList: attribute(6, is.array(is.text)),
  },
  methods: {
    connect: method(1),
  },
});

export const tcpUdpSetup = defineClass({
  classId: 41,
  attributes: {
    port: attribute(2, is.longUnsigned),
    ipReference: attribute(3, is.obis),
    maximumSegmentSize: attribute(4, is.longUnsigned),
    simultaneousConnections: attribute(5, is.unsigned),
    inactivityTimeOut: attribute(6, is.longUnsigned),
  },
  methods: {},
});

/** An address is its four bytes as one number. */
export const ipv4Setup = defineClass({
  classId: 42,
  attributes: {
    dataLinkReference: attribute(2, is.obis),
    ipAddress: attribute(3, is.doubleLongUnsigned),
    multicastIpAddresses: attribute(4, is.array(is.doubleLongUnsigned)),
    ipOptions: attribute(
      5,
      is.array(is.structure({ type: is.unsigned, length: is.unsigned, data: is.bytes })),
    ),
    subnetMask: attribute(6, is.doubleLongUnsigned),
    gatewayIpAddress: attribute(7, is.doubleLongUnsigned),
    useDhcp: attribute(8, is.boolean),
    primaryDnsAddress: attribute(9, is.doubleLongUnsigned),
    secondaryDnsAddress: attribute(10, is.doubleLongUnsigned),
  },
  methods: {
    addMulticastIpAddress: method(1, is.doubleLongUnsigned),
    deleteMulticastIpAddress: method(2, is.doubleLongUnsigned),
    countMulticastIpAddresses: method(3),
  },
});

export const macAddressSetup = defineClass({
  classId: 43,
  attributes: {
    macAddress: attribute(2, is.bytes),
  },
  methods: {},
});

const qualityOfService = is.structure({
  precedence: is.unsigned,
  delay: is.unsigned,
  reliability: is.unsigned,
  peakThroughput: is.unsigned,
  meanThroughput: is.unsigned,
});

export const gprsModemSetup = defineClass({
  classId: 45,
  attributes: {
    apn: attribute(2, is.text),
    pinCode: attribute(3, is.longUnsigned),
    qualityOfService: attribute(
      4,
      is.structure({ default: qualityOfService, requested: qualityOfService }),
    ),
  },
  methods: {},
});

export const gsmDiagnostic = defineClass({
  classId: 47,
  attributes: {
    operator: attribute(2, is.visibleString),
    status: attribute(
      3,
      is.enumeration([
        'not-registered',
        'home-network',
        'searching',
        'denied',
        'unknown',
        'roaming',
      ]),
    ),
    circuitSwitchedAttachment: attribute(
      4,
      is.enumeration(['inactive', 'incoming-call', 'active']),
    ),
    /** The radio technology. Each version of the class adds some. */
    packetSwitchedStatus: attribute(5, is.enumCode),
    cellInfo: attribute(
      6,
      is.structure({
        cellId: is.doubleLongUnsigned,
        locationId: is.longUnsigned,
        signalQuality: is.unsigned,
        bitErrorRate: is.unsigned,
      }),
    ),
    adjacentCells: attribute(
      7,
      is.array(is.structure({ cellId: is.doubleLongUnsigned, signalQuality: is.unsigned })),
    ),
    captureTime: attribute(8, is.dateTime),
  },
  methods: {},
});

const ipv6Address = is.structure({
  type: is.enumeration(['unicast', 'multicast', 'gateway']),
  address: is.bytes,
});

export const ipv6Setup = defineClass({
  classId: 48,
  attributes: {
    dataLinkReference: attribute(2, is.obis),
    addressConfigMode: attribute(
      3,
      is.enumeration(['auto', 'dhcp', 'manual', 'neighbour-discovery']),
    ),
    unicastAddresses: attribute(4, is.array(is.bytes)),
    multicastAddresses: attribute(5, is.array(is.bytes)),
    gatewayAddresses: attribute(6, is.array(is.bytes)),
    primaryDnsAddress: attribute(7, is.bytes),
    secondaryDnsAddress: attribute(8, is.bytes),
    trafficClass: attribute(9, is.unsigned),
    neighbourDiscoverySetup: attribute(
      10,
      is.array(
        is.structure({
          maxRetries: is.unsigned,
          retryWaitTime: is.longUnsigned,
          sendPeriod: is.doubleLongUnsigned,
        }),
      ),
    ),
  },
  methods: {
    addAddress: method(1, ipv6Address),
    removeAddress: method(2, ipv6Address),
  },
});

/** Version 1. Version 0 has a single attribute, of another shape. */
export const lteMonitoring = defineClass({
  classId: 151,
  attributes: {
    networkParameters: attribute(
      2,
      is.structure({
        t3402: is.longUnsigned,
        t3412: is.longUnsigned,
        t3412Ext2: is.doubleLongUnsigned,
        t3324: is.longUnsigned,
        tEdrx: is.doubleLongUnsigned,
        tPtw: is.longUnsigned,
        qRxLevMin: is.integer,
        qRxLevMinCe: is.integer,
        qRxLevMinCe1: is.integer,
      }),
    ),
    qualityOfService: attribute(
      3,
      is.structure({
        rsrq: is.integer,
        rsrp: is.integer,
        snr: is.integer,
        coverageEnhancement: is.enumCode,
      }),
    ),
  },
  methods: {},
});
