import { enumerated, sequence, u8, type Codec } from './codec.js';

/** Absent unless the error is about the counter, and some meters omit it even then. */
const expectedCounter: Codec<number | undefined> = {
  read: (reader) => (reader.remaining === 0 ? undefined : reader.u32()),
  write: (writer, counter) => (counter === undefined ? writer : writer.u32(counter)),
};

export const exceptionResponse = sequence({
  stateError: enumerated({ 'service-not-allowed': 1, 'service-unknown': 2 }),
  serviceError: enumerated({
    'operation-not-possible': 1,
    'service-not-supported': 2,
    'other-reason': 3,
    'pdu-too-long': 4,
    'deciphering-error': 5,
    'invocation-counter-error': 6,
  }),
  expectedCounter,
});

export const confirmedServiceError = sequence({
  service: enumerated({ initiate: 1, read: 5, write: 6 }),
  category: enumerated({
    'application-reference': 0,
    'hardware-resource': 1,
    'vde-state-error': 2,
    service: 3,
    definition: 4,
    access: 5,
    initiate: 6,
    'load-data-set': 7,
    task: 9,
  }),
  value: u8,
});

/** The confirmed service errors that COSEM uses, by category and value. */
export const SERVICE_ERRORS = {
  'deciphering-error': { category: 'application-reference', value: 6 },
  'dlms-version-too-low': { category: 'initiate', value: 1 },
  'incompatible-conformance': { category: 'initiate', value: 2 },
  'pdu-size-too-short': { category: 'initiate', value: 3 },
  'refused-by-the-vde-handler': { category: 'initiate', value: 4 },
  'pdu-size': { category: 'service', value: 1 },
  'service-unsupported': { category: 'service', value: 2 },
} as const;

export function serviceErrorName(error: { category: string; value: number }): string {
  const known = Object.entries(SERVICE_ERRORS).find(
    ([, { category, value }]) => category === error.category && value === error.value,
  );
  return known?.[0] ?? `${error.category} error ${error.value}`;
}
