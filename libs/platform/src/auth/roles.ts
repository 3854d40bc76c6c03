import { roles, type Role } from '@meterhead/contracts';

export { roles, type Identity, type Role } from '@meterhead/contracts';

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
