import type { Profile } from './profile.js';

type Merged = 'address' | 'access' | 'time' | 'objects' | 'quirks';

/** A profile that states only how it differs from another. */
export type ProfileExtension = Pick<Profile, 'id' | 'name'> & {
  readonly extends: Profile;
} & Partial<Omit<Profile, Merged>> & { readonly [Part in Merged]?: Partial<Profile[Part]> };

/**
 * Settings, objects, names and operations add to those of the base. The tables `clients`,
 * `registers`, `series`, `eventLogs` and `checks` replace them, so that no family inherits what it lacks.
 */
export function defineProfile({ extends: base, ...own }: ProfileExtension): Profile {
  return {
    ...base,
    ...own,
    address: { ...base.address, ...own.address },
    access: { ...base.access, ...own.access },
    time: { ...base.time, ...own.time },
    objects: { ...base.objects, ...own.objects },
    quirks: { ...base.quirks, ...own.quirks },
    names: { ...base.names, ...own.names },
    operations: [...(own.operations ?? []), ...base.operations],
  };
}
