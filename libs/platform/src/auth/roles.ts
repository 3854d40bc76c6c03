export const roles = [
  'viewer',
  'operator',
  'security-officer',
  'admin',
  'billing-consumer',
] as const;

export type Role = (typeof roles)[number];

/** Who made a request. */
export interface Identity {
  readonly name: string;
  readonly role: Role;
}

const includes: Record<Role, readonly Role[]> = {
  viewer: ['viewer'],
  operator: ['operator', 'viewer'],
  'security-officer': ['security-officer', 'viewer'],
  admin: roles,
  'billing-consumer': ['billing-consumer'],
};

/** Nobody passes an empty list, not even an admin. */
export function passes(role: Role, allowed: readonly Role[]): boolean {
  return includes[role].some((held) => allowed.includes(held));
}
