import { createHash, timingSafeEqual } from 'node:crypto';
import type { Identity } from './roles.js';

const digest = (token: string): Buffer => createHash('sha256').update(token).digest();

/** Tells whose an API token is. */
export class Tokens {
  private readonly adminDigest: Buffer;

  constructor(adminToken: string) {
    this.adminDigest = digest(adminToken);
  }

  identify(token: string): Promise<Identity | undefined> {
    const isAdmin = timingSafeEqual(digest(token), this.adminDigest);
    return Promise.resolve(isAdmin ? { name: 'admin', role: 'admin' } : undefined);
  }
}
