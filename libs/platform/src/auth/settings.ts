import { roles } from '@meterhead/contracts';
import { z } from 'zod';
import { defineSettings, SettingError, type Settings } from '../settings/settings.js';

const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Whoever can change the keys on their way to us can be anyone. */
export const providerUrl = z
  .url({ protocol: /^https?$/, abort: true })
  .refine(
    (text) => new URL(text).protocol === 'https:' || LOOPBACK.test(new URL(text).hostname),
    'must be an https URL, unless it is on this machine',
  );

const roleMapping = z
  .string()
  .transform((text): unknown => text.split(',').map((pair) => pair.trim().split(/=(?=[^=]*$)/)))
  .pipe(z.array(z.tuple([z.string(), z.enum(roles)], 'must be VALUE=ROLE,VALUE=ROLE')));

export const oidcSettings = defineSettings({
  METERHEAD_OIDC_ISSUER: providerUrl
    .optional()
    .describe('The issuer whose access tokens are accepted, exactly as its `iss` claim has it.'),
  METERHEAD_OIDC_AUDIENCE: z
    .string()
    .optional()
    .describe('The `aud` that a token must name. Needed with an issuer.'),
  METERHEAD_OIDC_JWKS_URL: providerUrl
    .optional()
    .describe("The issuer's keys. By default, its discovery document says where they are."),
  METERHEAD_OIDC_NAME_CLAIM: z
    .string()
    .default('preferred_username')
    .describe("The claim with a person's name. Without it, `sub` is the name."),
  METERHEAD_OIDC_ROLE_CLAIM: z
    .string()
    .default('roles')
    .describe('The claim with roles or groups. A nested one reads `realm_access.roles`.'),
  METERHEAD_OIDC_ROLES: roleMapping
    .optional()
    .describe("That claim's values, as `ops=operator,...`. By default, the roles' own names."),
  METERHEAD_OIDC_CLIENT_ID: z
    .string()
    .optional()
    .describe('The public client with which the console signs people in.'),
  METERHEAD_OIDC_SCOPE: z
    .string()
    .default('openid profile')
    .describe('The scope that the console asks for.'),
});

/** What a browser needs for the authorization code flow with PKCE. None of it is secret. */
export interface SignIn {
  readonly issuer: string;
  readonly clientId: string;
  readonly scope: string;
}

export function signInOf(settings: Settings): SignIn | null {
  const values = settings.read(oidcSettings);
  const { METERHEAD_OIDC_ISSUER: issuer, METERHEAD_OIDC_CLIENT_ID: clientId } = values;
  if (clientId === undefined) return null;
  if (issuer === undefined) {
    throw new SettingError('METERHEAD_OIDC_ISSUER', 'must be set with METERHEAD_OIDC_CLIENT_ID.');
  }
  return { issuer, clientId, scope: values.METERHEAD_OIDC_SCOPE };
}
