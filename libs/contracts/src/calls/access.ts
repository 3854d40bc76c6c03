import { defineCall, serviceNames } from '../call.js';

export const roles = [
  'viewer',
  'operator',
  'security-officer',
  'admin',
  'billing-consumer',
] as const;

export type Role = (typeof roles)[number];

export const identitySources = ['admin-token', 'token', 'oidc', 'topic'] as const;

/** Who made a request. */
export interface Identity {
  readonly name: string;
  readonly role: Role;
  readonly source: (typeof identitySources)[number];
  /** The id of an API token, or the subject of an OIDC one. It outlasts a change of name. */
  readonly subject: string;
  /** The names and subjects of whoever made this token, of whoever made theirs, and so on. */
  readonly issuers: readonly string[];
}

export const accessCalls = {
  /** The holder of the API token with this SHA-256, or null if it is not in force. */
  identifyToken: defineCall<string, Identity | null>({
    service: 'fleet',
    name: 'identify-token',
    callers: serviceNames,
  }),
};
