import { describeObis } from '@meterhead/cosem';
import { InputError, type Obis } from '@meterhead/dlms';
import * as families from '../families/index.js';
import type { Profile } from './profile.js';

const profiles = new Map<string, Profile>(Object.values(families).map((one) => [one.id, one]));

export function allProfiles(): Profile[] {
  return [...profiles.values()];
}

export function findProfile(id: string): Profile {
  const profile = profiles.get(id);
  if (profile) return profile;
  const known = [...profiles.keys()].join(', ');
  throw new InputError('unknown-profile', `There is no profile "${id}". Choose from: ${known}.`);
}

/** Makes a user's profile known to everything in this process. */
export function registerProfile(profile: Profile): void {
  if (profiles.has(profile.id)) {
    throw new InputError('duplicate-profile', `There already is a profile "${profile.id}".`);
  }
  profiles.set(profile.id, profile);
}

/** The family's name for an object, else the standard's. */
export function objectName(obis: Obis, profile?: Profile): string {
  return profile?.names[obis] ?? describeObis(obis).name;
}
