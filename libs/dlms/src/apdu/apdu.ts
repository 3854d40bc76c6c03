import { aare, aarq, release } from '../acse/association.js';
import { ByteReader, type Span } from '../bytes/reader.js';
import { accessRequest, accessResponse } from './access.js';
import { actionRequest, actionResponse } from './action.js';
import { choice, encodeWith, type ValueOf } from './codec.js';
import { confirmedServiceError, exceptionResponse } from './exception.js';
import { generalBlockTransfer } from './general-block-transfer.js';
import { getRequest, getResponse } from './get.js';
import { initiateRequest, initiateResponse } from './initiate.js';
import { dataNotification, dataNotificationConfirm, eventNotification } from './notification.js';
import { generalCiphering, generalSigning, serviceCiphering } from './protected.js';
import { titledCiphering } from './protected.js';
import { setRequest, setResponse } from './set.js';
import * as shortName from './short-name.js';

/** Every APDU by the standard's name: its tag and its layout. */
const APDUS = {
  'initiate-request': [1, initiateRequest],
  'read-request': [5, shortName.readRequest],
  'write-request': [6, shortName.writeRequest],
  'initiate-response': [8, initiateResponse],
  'read-response': [12, shortName.readResponse],
  'write-response': [13, shortName.writeResponse],
  'confirmed-service-error': [14, confirmedServiceError],
  'data-notification': [15, dataNotification],
  'data-notification-confirm': [16, dataNotificationConfirm],
  'unconfirmed-write-request': [22, shortName.writeRequest],
  'information-report-request': [24, shortName.informationReport],
  'glo-initiate-request': [33, serviceCiphering],
  'glo-read-request': [37, serviceCiphering],
  'glo-write-request': [38, serviceCiphering],
  'glo-initiate-response': [40, serviceCiphering],
  'glo-read-response': [44, serviceCiphering],
  'glo-write-response': [45, serviceCiphering],
  'glo-confirmed-service-error': [46, serviceCiphering],
  'glo-unconfirmed-write-request': [54, serviceCiphering],
  'glo-information-report-request': [56, serviceCiphering],
  'ded-initiate-request': [65, serviceCiphering],
  'ded-read-request': [69, serviceCiphering],
  'ded-write-request': [70, serviceCiphering],
  'ded-initiate-response': [72, serviceCiphering],
  'ded-read-response': [76, serviceCiphering],
  'ded-write-response': [77, serviceCiphering],
  'ded-confirmed-service-error': [78, serviceCiphering],
  'ded-unconfirmed-write-request': [86, serviceCiphering],
  'ded-information-report-request': [88, serviceCiphering],
  aarq: [96, aarq],
  aare: [97, aare],
  rlrq: [98, release],
  rlre: [99, release],
  'get-request': [192, getRequest],
  'set-request': [193, setRequest],
  'event-notification-request': [194, eventNotification],
  'action-request': [195, actionRequest],
  'get-response': [196, getResponse],
  'set-response': [197, setResponse],
  'action-response': [199, actionResponse],
  'glo-get-request': [200, serviceCiphering],
  'glo-set-request': [201, serviceCiphering],
  'glo-event-notification-request': [202, serviceCiphering],
  'glo-action-request': [203, serviceCiphering],
  'glo-get-response': [204, serviceCiphering],
  'glo-set-response': [205, serviceCiphering],
  'glo-action-response': [207, serviceCiphering],
  'ded-get-request': [208, serviceCiphering],
  'ded-set-request': [209, serviceCiphering],
  'ded-event-notification-request': [210, serviceCiphering],
  'ded-action-request': [211, serviceCiphering],
  'ded-get-response': [212, serviceCiphering],
  'ded-set-response': [213, serviceCiphering],
  'ded-action-response': [215, serviceCiphering],
  'exception-response': [216, exceptionResponse],
  'access-request': [217, accessRequest],
  'access-response': [218, accessResponse],
  'general-glo-ciphering': [219, titledCiphering],
  'general-ded-ciphering': [220, titledCiphering],
  'general-ciphering': [221, generalCiphering],
  'general-signing': [223, generalSigning],
  'general-block-transfer': [224, generalBlockTransfer],
} as const;

const apdu = choice('APDU', 'type', APDUS);

export type Apdu = ValueOf<typeof apdu>;
export type ApduType = Apdu['type'];
export type ApduOf<Type extends ApduType> = Extract<Apdu, { type: Type }>;

const TYPES_BY_TAG = new Map<number | undefined, ApduType>(
  Object.entries(APDUS).map(([type, [tag]]) => [tag, type as ApduType]),
);

/** The type that the first byte announces, without decoding the rest. */
export const apduTypeOf = (bytes: Uint8Array): ApduType | undefined => TYPES_BY_TAG.get(bytes[0]);

export const isApduType = (name: string): name is ApduType => Object.hasOwn(APDUS, name);

/**
 * Decodes exactly one APDU, leaving any protection in place. Byte fields are views of `bytes`.
 * @param spans If given, receives where each field lies.
 */
export function decodeApdu(bytes: Uint8Array, spans?: Span[]): Apdu {
  const reader = new ByteReader(bytes, spans);
  const decoded = apdu.read(reader);
  reader.expectEnd(decoded.type);
  return decoded;
}

export function encodeApdu(value: Apdu): Uint8Array {
  return encodeWith(apdu, value);
}
