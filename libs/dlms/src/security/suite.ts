import { InputError } from '../errors.js';

export type SecuritySuite = 0 | 1 | 2;

export const SECURITY_POLICIES = [
  'none',
  'authenticated',
  'encrypted',
  'authenticated-encrypted',
] as const;

export type SecurityPolicy = (typeof SECURITY_POLICIES)[number];

/** What was verified on a received APDU. Encryption alone proves nothing about the sender. */
export interface Protection {
  readonly authenticated: boolean;
  readonly encrypted: boolean;
  readonly signed: boolean;
}

/** The bits of the security control byte. */
export const SECURITY_CONTROL = {
  suite: 0x0f,
  authenticated: 0x10,
  encrypted: 0x20,
  broadcast: 0x40,
  compressed: 0x80,
} as const;

export const SYSTEM_TITLE_SIZE = 8;
export const MAX_COUNTER = 0xffffffff;

export const keySizeOf = (suite: number): number => (suite === 2 ? 32 : 16);

export function securityControlOf(suite: SecuritySuite, policy: SecurityPolicy): number {
  return (SECURITY_POLICIES.indexOf(policy) << 4) | suite;
}

export function policyOf({ authenticated, encrypted }: Protection): SecurityPolicy {
  if (authenticated) return encrypted ? 'authenticated-encrypted' : 'authenticated';
  return encrypted ? 'encrypted' : 'none';
}

export function meetsPolicy(protection: Protection, policy: SecurityPolicy): boolean {
  return (
    policy === 'none' ||
    (protection.authenticated && protection.encrypted) ||
    policyOf(protection) === policy
  );
}

/** A key or title that the settings must hold, of the right size if one is given. */
export function required(name: string, bytes: Uint8Array | undefined, size?: number): Uint8Array {
  if (!bytes) throw new InputError('missing-credential', `These settings need the ${name}.`);
  if (size !== undefined && bytes.length !== size) {
    const problem = `The ${name} must have ${size} bytes, not ${bytes.length}.`;
    throw new InputError('invalid-credential', problem);
  }
  return bytes;
}
