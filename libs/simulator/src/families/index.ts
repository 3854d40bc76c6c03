import { InputError } from '@meterhead/dlms';
import type { Family } from './family.js';
import { generic } from './generic/generic.js';
import { is15959 } from './is15959/is15959.js';
import { ksmw } from './ksmw/ksmw.js';
import { sl7000 } from './sl7000/sl7000.js';

/** Every family that can be simulated. */
export const FAMILIES: readonly Family[] = [generic, ksmw, ...is15959, sl7000];

export function familyOf(profile: string): Family {
  const family = FAMILIES.find((candidate) => candidate.profile === profile);
  if (family) return family;
  const known = FAMILIES.map((candidate) => candidate.profile).join(', ');
  throw new InputError(
    'unknown-profile',
    `There is no simulated "${profile}" meter. Choose from: ${known}.`,
  );
}
