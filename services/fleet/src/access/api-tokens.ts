import type { Identity, Role } from '@meterhead/contracts';
import { isoTime } from '@meterhead/cosem';
import { Collection, roles } from '@meterhead/platform';
import { z } from 'zod';

export interface ApiToken {
  readonly id: string;
  /** All that is kept of the token itself. */
  readonly digest: string;
  readonly name: string;
  readonly role: Role;
  readonly issuers: Identity['issuers'];
  readonly createdBy: string;
  readonly createdAt: number;
  readonly expiresAt: number;
  readonly revokedAt: number | null;
}

export const apiTokens = new Collection<ApiToken>('fleet.api-tokens', { byDigest: ['digest'] });

export const tokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  role: z.enum(roles),
  state: z.enum(['active', 'expired', 'revoked']),
  createdBy: z.string(),
  createdAt: z.iso.datetime(),
  expiresAt: z.iso.datetime(),
});

export type TokenView = z.output<typeof tokenSchema>;

export function stateOf({ revokedAt, expiresAt }: ApiToken): TokenView['state'] {
  if (revokedAt !== null) return 'revoked';
  return Date.now() < expiresAt ? 'active' : 'expired';
}

export function tokenView(token: ApiToken): TokenView {
  const times = { createdAt: isoTime(token.createdAt), expiresAt: isoTime(token.expiresAt) };
  return tokenSchema.parse({ ...token, ...times, state: stateOf(token) });
}
