import { choice, enumerated, octets, sequence, u8, type Codec } from '../apdu/codec.js';
import { DLMS_UA_ARC, explicit, prefixed, sized, taggedFields } from './ber.js';

const INTEGER = 0x02;
const OCTET_STRING = 0x04;
const OBJECT_IDENTIFIER = 0x06;
const CHARACTER_STRING = 0x80;

/** The authentication mechanisms, each at the index of its mechanism id. */
export const AUTHENTICATIONS = [
  'none',
  'lls',
  'hls-aes',
  'hls-md5',
  'hls-sha1',
  'hls-gmac',
  'hls-sha256',
  'hls-ecdsa',
] as const;

export type Authentication = (typeof AUTHENTICATIONS)[number];

export type Referencing = 'logical-name' | 'short-name';

export function applicationContextOf(referencing: Referencing, ciphered: boolean): number {
  return (referencing === 'logical-name' ? 1 : 2) + (ciphered ? 2 : 0);
}

export const ASSOCIATION_RESULTS = {
  accepted: 0,
  'rejected-permanent': 1,
  'rejected-transient': 2,
} as const;

/** The diagnostics of the ACSE service user. */
export const DIAGNOSTICS = {
  null: 0,
  'no-reason-given': 1,
  'application-context-name-not-supported': 2,
  'calling-ap-title-not-recognized': 3,
  'calling-ap-invocation-identifier-not-recognized': 4,
  'calling-ae-qualifier-not-recognized': 5,
  'calling-ae-invocation-identifier-not-recognized': 6,
  'called-ap-title-not-recognized': 7,
  'called-ap-invocation-identifier-not-recognized': 8,
  'called-ae-qualifier-not-recognized': 9,
  'called-ae-invocation-identifier-not-recognized': 10,
  'authentication-mechanism-name-not-recognised': 11,
  'authentication-mechanism-name-required': 12,
  'authentication-failure': 13,
  'authentication-required': 14,
} as const;

const PROVIDER_DIAGNOSTICS = { null: 0, 'no-reason-given': 1, 'no-common-acse-version': 2 };

/** The ACSE requirements that select authentication: a bit string of one set bit. */
export const AUTHENTICATION_REQUIRED: Uint8Array = Uint8Array.of(0x07, 0x80);

const integer = <T>(codec: Codec<T>): Codec<T> => explicit(INTEGER, sized(codec));
const applicationContext = explicit(OBJECT_IDENTIFIER, sized(prefixed([...DLMS_UA_ARC, 1], u8)));
const mechanism = sized(prefixed([...DLMS_UA_ARC, 2], u8));
const authenticationValue = explicit(CHARACTER_STRING, octets);
const octetString = explicit(OCTET_STRING, octets);

const diagnostic = choice('source of a diagnostic', 'source', {
  user: [0xa1, sequence({ reason: integer(enumerated(DIAGNOSTICS)) })],
  provider: [0xa2, sequence({ reason: integer(enumerated(PROVIDER_DIAGNOSTICS)) })],
});

/** `userInformation` holds an xDLMS APDU: an initiate request or response, perhaps ciphered. */
export const aarq = taggedFields({
  applicationContext: [0xa1, applicationContext],
  systemTitle: [0xa6, octetString],
  certificate: [0xa7, octetString],
  requirements: [0x8a, octets],
  mechanism: [0x8b, mechanism],
  authenticationValue: [0xac, authenticationValue],
  userInformation: [0xbe, octetString],
});

export const aare = taggedFields({
  applicationContext: [0xa1, applicationContext],
  result: [0xa2, integer(enumerated(ASSOCIATION_RESULTS))],
  diagnostic: [0xa3, sized(diagnostic)],
  systemTitle: [0xa4, octetString],
  certificate: [0xa5, octetString],
  requirements: [0x88, octets],
  mechanism: [0x89, mechanism],
  authenticationValue: [0xaa, authenticationValue],
  userInformation: [0xbe, octetString],
});

export const NORMAL_RELEASE = 0;

/** The request and the response have the same fields. */
export const release = taggedFields({
  reason: [0x80, sized(u8)],
  userInformation: [0xbe, octetString],
});
