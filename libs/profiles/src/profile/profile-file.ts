import { InputError } from '@meterhead/dlms';
import { z } from 'zod';
import { memberIndex, obisCode } from '../operations/parameters.js';
import { defineProfile } from './define.js';
import { authenticationName, meterSettings, policyName } from './meter-settings.js';
import type { Profile } from './profile.js';
import { findProfile } from './registry.js';

const name = z.string().regex(/^[a-z0-9][a-z0-9-]*$/, 'Use lower-case letters, digits and dashes.');
const address = z.int().min(0).max(0xffff);
const byKeys = z.literal('by-keys');
const byNumber = z.record(z.string().regex(/^\d+$/), z.string());
const register = z.strictObject({
  obis: obisCode,
  classId: z.int().min(1).max(0xffff).default(3),
  attribute: memberIndex.optional(),
});

const client = z.strictObject({
  sap: address,
  server: address.optional(),
  authentication: z.union([authenticationName, byKeys]),
  policy: z.union([policyName, byKeys]).optional(),
  suite: meterSettings.shape.suite,
  ciphering: z.enum(['service', 'general']).optional(),
  dedicatedKey: z.boolean().optional(),
  preEstablished: z.boolean().optional(),
  counter: obisCode.optional(),
});

const series = z.strictObject({
  obis: obisCode,
  selection: z.enum(['range', 'whole']).default('range'),
  periodSeconds: z.int().min(0).optional(),
  status: z.strictObject({ obis: obisCode, bits: byNumber }).optional(),
  absentMeans: z.string().optional(),
});

const eventLog = z.strictObject({
  obis: obisCode,
  codeObis: obisCode.optional(),
  names: byNumber.default({}),
});

const linkAddress = z.strictObject({
  framing: z.enum(['wrapper', 'hdlc']),
  server: address,
  physical: address,
  addressSize: z.literal([1, 2, 4]),
});

const quirks = z.strictObject({
  maxPduSize: z.int().min(32).max(0xffff),
  maxReferencesPerRequest: z.int().min(1),
  rangeBounds: z.enum(['with-deviation', 'without-deviation']),
  counterRestarts: z.boolean(),
});

const profileFile = z
  .strictObject({
    address: linkAddress.partial(),
    clients: z.record(name, client),
    access: z.strictObject({ public: name, read: name, manage: name, push: name }).partial(),
    time: meterSettings.pick({ deviationSign: true, observesDst: true }),
    registers: z.record(name, z.array(register)),
    series: z.record(name, series),
    eventLogs: z.record(name, eventLog),
    names: z.record(obisCode, z.string()),
    quirks: quirks.partial(),
  })
  .partial()
  .extend({ id: name, name: z.string(), extends: z.string().default('generic') });

/** What a user's profile file holds. */
export type ProfileFile = z.input<typeof profileFile>;

/** A profile from the parsed contents of a file. The one that it extends must be known. */
export function profileFromFile(contents: unknown): Profile {
  const { data: file, error } = profileFile.safeParse(contents);
  if (error) throw new InputError('invalid-profile', z.prettifyError(error));

  const profile = defineProfile({ ...file, extends: findProfile(file.extends) });
  for (const [access, clientName] of Object.entries(profile.access)) {
    if (Object.hasOwn(profile.clients, clientName)) continue;
    const problem = `access.${access} is "${clientName}", which is not one of the clients.`;
    throw new InputError('invalid-profile', problem);
  }
  return profile;
}
