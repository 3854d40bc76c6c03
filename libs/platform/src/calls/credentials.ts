import {
  createPrivateKey,
  createPublicKey,
  generateKeyPairSync,
  type KeyObject,
} from 'node:crypto';
import { MeterheadError } from '@meterhead/dlms';
import { LRUCache } from 'lru-cache';
import { SettingError } from '../settings/settings.js';

const LIFETIME_SECONDS = 300;
const CLOCK_TOLERANCE_SECONDS = 60;
const REUSE = { max: 1000, ttl: 60_000 };

export type KeysByService = ReadonlyMap<string, string>;

/** An Ed25519 pair, as the settings hold it. */
export function generateServiceKey(): { privateKey: string; publicKey: string } {
  const { privateKey, publicKey } = generateKeyPairSync('ed25519');
  return {
    privateKey: privateKey.export({ type: 'pkcs8', format: 'der' }).toString('base64url'),
    publicKey: publicKey.export({ type: 'spki', format: 'der' }).toString('base64url'),
  };
}

/**
 * A caller signs a short-lived token for one callee with a key that only it holds. So no service
 * can pose as another, not even with a token that it was sent.
 */
export class Credentials {
  private readonly privateKeys: Map<string, KeyObject>;
  private readonly publicKeys: Map<string, KeyObject>;
  private readonly signed = new LRUCache<string, string>(REUSE);
  private readonly verified = new LRUCache<string, string>(REUSE);

  constructor(privateKeys: KeysByService, publicKeys: KeysByService) {
    this.privateKeys = parseKeys('METERHEAD_SERVICE_KEYS', privateKeys, (key) =>
      createPrivateKey({ key, type: 'pkcs8', format: 'der' }),
    );
    this.publicKeys = parseKeys('METERHEAD_SERVICE_PUBLIC_KEYS', publicKeys, (key) =>
      createPublicKey({ key, type: 'spki', format: 'der' }),
    );
    for (const [service, key] of this.privateKeys) {
      if (this.publicKeys.get(service)?.equals(createPublicKey(key))) continue;
      const problem = `lacks the public half of the key that METERHEAD_SERVICE_KEYS gives ${service}.`;
      throw new SettingError('METERHEAD_SERVICE_PUBLIC_KEYS', problem);
    }
  }

  async sign(caller: string, callee: string): Promise<string> {
    const reusable = this.signed.get(`${caller} ${callee}`);
    if (reusable !== undefined) return reusable;
    const key = this.privateKeys.get(caller);
    if (!key) throw new SettingError('METERHEAD_SERVICE_KEYS', `has no key for ${caller}.`);
    const { SignJWT } = await import('jose');
    const token = await new SignJWT({ iss: caller, aud: callee })
      .setProtectedHeader({ alg: 'EdDSA' })
      .setExpirationTime(`${LIFETIME_SECONDS}s`)
      .sign(key);
    this.signed.set(`${caller} ${callee}`, token);
    return token;
  }

  /** Resolves to the caller's name. */
  async verify(token: string, callee: string): Promise<string> {
    const known = this.verified.get(`${callee} ${token}`);
    if (known !== undefined) return known;
    const { decodeJwt, jwtVerify } = await import('jose');
    try {
      const caller = decodeJwt(token).iss ?? '';
      const key = this.publicKeys.get(caller);
      if (!key) throw new RangeError('Unknown caller');
      await jwtVerify(token, key, {
        algorithms: ['EdDSA'],
        audience: callee,
        requiredClaims: ['exp'],
        clockTolerance: CLOCK_TOLERANCE_SECONDS,
      });
      this.verified.set(`${callee} ${token}`, caller);
      return caller;
    } catch (cause) {
      // Retryable, so that work waits for the configuration to be mended and is not given up.
      throw new MeterheadError(
        'unknown-caller',
        `${callee} does not accept the caller's key. Check METERHEAD_SERVICE_PUBLIC_KEYS and the clocks.`,
        { retryable: true, cause },
      );
    }
  }
}

function parseKeys(
  setting: string,
  texts: KeysByService,
  parse: (der: Buffer) => KeyObject,
): Map<string, KeyObject> {
  const keys = new Map<string, KeyObject>();
  for (const [service, text] of texts) {
    try {
      keys.set(service, parse(Buffer.from(text, 'base64url')));
    } catch {
      throw new SettingError(
        setting,
        `the key of ${service} is not one of \`meterhead service-keys\`.`,
      );
    }
  }
  return keys;
}
