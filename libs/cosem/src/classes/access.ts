import * as is from './codecs.js';
import { attribute, defineClass, method } from './definition.js';
import { timeWindow, valueDefinition } from './structures.js';

const user = is.structure({ id: is.unsigned, name: is.visibleString });

export const associationSn = defineClass({
  classId: 12,
  attributes: {
    objectList: attribute(
      2,
      is.array(
        is.structure({
          baseName: is.long,
          classId: is.longUnsigned,
          version: is.unsigned,
          obis: is.obis,
        }),
      ),
    ),
    accessRightsList: attribute(3, is.any),
    securitySetupReference: attribute(4, is.obis),
    userList: attribute(5, is.array(user)),
    currentUser: attribute(6, user),
  },
  methods: {
    readByLogicalName: method(3, is.array(valueDefinition)),
    changeSecret: method(5, is.bytes),
    replyToHlsAuthentication: method(8, is.bytes),
    addUser: method(9, user),
    removeUser: method(10, user),
  },
});

/** Up to version 2 a mode is an enum, and from version 3 on a set of bits; 1 is "read" in both. */
const attributeAccess = is.structure({
  attribute: is.integer,
  mode: is.enumCode,
  selectors: is.nullable(is.array(is.integer)),
});
/** Version 0 gives a method's mode as a boolean. */
const methodMode = is.codec(
  (value) => (value?.type === 'boolean' ? Number(value.value) : is.enumCode.decode(value)),
  (mode) => is.enumCode.encode(mode),
);
const objectListEntry = is.structure({
  classId: is.longUnsigned,
  version: is.unsigned,
  obis: is.obis,
  access: is.structure({
    attributes: is.array(attributeAccess),
    methods: is.array(is.structure({ method: is.integer, mode: methodMode })),
  }),
});

export const associationLn = defineClass({
  classId: 15,
  attributes: {
    objectList: attribute(2, is.array(objectListEntry)),
    associatedPartnersId: attribute(
      3,
      is.structure({ clientSap: is.integer, serverSap: is.longUnsigned }),
    ),
    applicationContextName: attribute(4, is.any),
    xdlmsContextInfo: attribute(
      5,
      is.structure({
        conformance: is.bits,
        maxReceivePduSize: is.longUnsigned,
        maxSendPduSize: is.longUnsigned,
        dlmsVersion: is.unsigned,
        qualityOfService: is.integer,
        cipheringInfo: is.bytes,
      }),
    ),
    authenticationMechanismName: attribute(6, is.any),
    secret: attribute(7, is.bytes),
    associationStatus: attribute(
      8,
      is.enumeration(['non-associated', 'association-pending', 'associated']),
    ),
    securitySetupReference: attribute(9, is.obis),
    userList: attribute(10, is.array(user)),
    currentUser: attribute(11, user),
  },
  methods: {
    replyToHlsAuthentication: method(1, is.bytes),
    changeHlsSecret: method(2, is.bytes),
    addObject: method(3, objectListEntry),
    removeObject: method(4, objectListEntry),
    addUser: method(5, user),
    removeUser: method(6, user),
  },
});

const logicalDevice = is.structure({ sap: is.longUnsigned, name: is.text });

export const sapAssignment = defineClass({
  classId: 17,
  attributes: {
    sapAssignmentList: attribute(2, is.array(logicalDevice)),
  },
  methods: {
    connectLogicalDevice: method(1, logicalDevice),
  },
});

export const imageTransfer = defineClass({
  classId: 18,
  attributes: {
    imageBlockSize: attribute(2, is.doubleLongUnsigned),
    imageTransferredBlocksStatus: attribute(3, is.bits),
    imageFirstNotTransferredBlockNumber: attribute(4, is.doubleLongUnsigned),
    imageTransferEnabled: attribute(5, is.boolean),
    imageTransferStatus: attribute(
      6,
      is.enumeration([
        'not-initiated',
        'initiated',
        'verification-initiated',
        'verification-successful',
        'verification-failed',
        'activation-initiated',
        'activation-successful',
        'activation-failed',
      ]),
    ),
    imageToActivateInfo: attribute(
      7,
      is.array(
        is.structure({
          size: is.doubleLongUnsigned,
          identification: is.bytes,
          signature: is.bytes,
        }),
      ),
    ),
  },
  methods: {
    imageTransferInitiate: method(
      1,
      is.structure({ identifier: is.bytes, size: is.doubleLongUnsigned }),
    ),
    imageBlockTransfer: method(
      2,
      is.structure({ blockNumber: is.doubleLongUnsigned, block: is.bytes }),
    ),
    imageVerify: method(3),
    imageActivate: method(4),
  },
});

/** Attributes 8 to 10 came with version 1, and the later ones with version 2. */
export const pushSetup = defineClass({
  classId: 40,
  attributes: {
    pushObjectList: attribute(2, is.array(is.captureObject)),
    sendDestinationAndMethod: attribute(
      3,
      is.structure({ transport: is.enumCode, destination: is.text, message: is.enumCode }),
    ),
    communicationWindow: attribute(4, is.array(timeWindow)),
    randomisationStartInterval: attribute(5, is.longUnsigned),
    numberOfRetries: attribute(6, is.unsigned),
    /** Seconds; in version 2, a structure of minimum, exponent and maximum. */
    repetitionDelay: attribute(7, is.any),
    portReference: attribute(8, is.bytes),
    pushClientSap: attribute(9, is.integer),
    pushProtectionParameters: attribute(10, is.any),
    pushOperationMethod: attribute(
      11,
      is.enumeration([
        'unconfirmed-retry-on-failure',
        'unconfirmed-retry-on-missing-confirmation',
        'confirmed',
      ]),
    ),
    confirmationParameters: attribute(
      12,
      is.structure({ startDate: is.dateTime, interval: is.doubleLongUnsigned }),
    ),
    lastConfirmationDateTime: attribute(13, is.dateTime),
  },
  methods: {
    push: method(1),
    reset: method(2),
  },
});

const keyId = is.enumeration(['global-unicast', 'global-broadcast', 'authentication', 'master']);
const keyPurpose = is.enumeration(['digital-signature', 'key-agreement', 'tls']);
const certificateInfo = is.structure({
  entity: is.enumeration(['server', 'client', 'certification-authority', 'other']),
  type: is.enumeration(['digital-signature', 'key-agreement', 'tls', 'other']),
  serialNumber: is.bytes,
  issuer: is.bytes,
  subject: is.bytes,
  subjectAltName: is.bytes,
});
const certificateId = is.structure({
  by: is.enumeration(['entity', 'serial-number']),
  identification: is.any,
});

export const securitySetup = defineClass({
  classId: 64,
  attributes: {
    /** An enum in version 0, and a set of bits in version 1. */
    securityPolicy: attribute(2, is.enumCode),
    securitySuite: attribute(3, is.enumCode),
    clientSystemTitle: attribute(4, is.bytes),
    serverSystemTitle: attribute(5, is.bytes),
    certificates: attribute(6, is.array(certificateInfo)),
  },
  methods: {
    securityActivate: method(1, is.enumCode),
    keyTransfer: method(2, is.array(is.structure({ keyId, wrappedKey: is.bytes }))),
    keyAgreement: method(3, is.array(is.structure({ keyId, keyData: is.bytes }))),
    generateKeyPair: method(4, keyPurpose),
    generateCertificateRequest: method(5, keyPurpose),
    importCertificate: method(6, is.bytes),
    exportCertificate: method(7, certificateId),
    removeCertificate: method(8, certificateId),
  },
});
