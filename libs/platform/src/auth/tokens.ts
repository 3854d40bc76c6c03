import { createHash, timingSafeEqual } from 'node:crypto';
import { accessCalls, type Identity } from '@meterhead/contracts';
import { LRUCache } from 'lru-cache';
import type { Calls } from '../calls/calls.js';
import { UnauthenticatedError } from './errors.js';
import type { Oidc } from './oidc.js';

/** It lets secret scanners, and us, tell an API token from any other. */
export const TOKEN_PREFIX = 'mh_';

export const ADMIN: Identity = {
  name: 'admin',
  role: 'admin',
  source: 'admin-token',
  subject: 'admin',
  issuers: [],
};

/** So long may a token go on working after it has been revoked or has expired. */
const REMEMBERED_MS = 5000;
const MAX_REMEMBERED = 10_000;
const JWT = /^[\w-]+\.[\w-]+\.[\w-]*$/;

/** Tokens are 256 random bits, so a slow hash would add nothing. */
export const tokenDigest = (token: string): string =>
  createHash('sha256').update(token).digest('hex');

/** Tells whose a token is: the admin's, one that the fleet keeps, or an OIDC issuer's. */
export class Tokens {
  private readonly holders = new LRUCache<string, Identity>({
    max: MAX_REMEMBERED,
    ttl: REMEMBERED_MS,
  });

  constructor(
    private readonly adminToken: string | undefined,
    private readonly calls: Calls,
    private readonly oidc: Oidc | undefined,
  ) {}

  async identify(token: string): Promise<Identity> {
    if (token === '') throw new UnauthenticatedError('A token is needed');
    const digest = tokenDigest(token);
    if (this.isAdmin(digest)) return ADMIN;
    if (this.oidc && JWT.test(token)) return this.oidc.identify(token);
    const holder = token.startsWith(TOKEN_PREFIX) && (await this.holderOf(digest));
    if (holder) return holder;
    throw new UnauthenticatedError('The token is not valid: it is unknown, expired or revoked');
  }

  /** Spares this process the wait for a revocation. */
  forget(digest: string): void {
    this.holders.delete(digest);
  }

  private isAdmin(digest: string): boolean {
    if (this.adminToken === undefined) return false;
    return timingSafeEqual(Buffer.from(digest), Buffer.from(tokenDigest(this.adminToken)));
  }

  private async holderOf(digest: string): Promise<Identity | null> {
    const remembered = this.holders.get(digest);
    if (remembered) return remembered;
    const start = this.holders.perf.now();
    const holder = await this.calls.invoke(accessCalls.identifyToken, digest);
    if (holder) this.holders.set(digest, holder, { start });
    return holder;
  }
}
