import type { MeterSettings } from '@meterhead/contracts';
import { AUTHENTICATIONS, InputError, SECURITY_POLICIES } from '@meterhead/dlms';
import { z } from 'zod';

export const authenticationName = z.enum(AUTHENTICATIONS);

export const policyName = z.enum(SECURITY_POLICIES);

export const meterSettings = z
  .strictObject({
    clientSap: z.int().min(1).max(0xffff),
    authentication: authenticationName,
    policy: policyName,
    suite: z.literal([0, 1, 2]),
    deviationSign: z.enum(['standard', 'inverted', 'ignore']),
    observesDst: z.boolean(),
    maxReferences: z.int().min(1).max(1000),
  })
  .partial() satisfies z.ZodType<MeterSettings>;

type SettingName = keyof MeterSettings;

/** The inventory's column for each setting, such as `deviation_sign`. */
export const SETTING_COLUMNS: ReadonlyMap<string, SettingName> = new Map(
  meterSettings
    .keyof()
    .options.map((name) => [
      name.replace(/[A-Z]/g, (initial) => `_${initial.toLowerCase()}`),
      name,
    ]),
);

/** One setting from a cell or a flag. */
export function parseSetting(name: SettingName, text: string): MeterSettings {
  const readings = [text.toLowerCase(), Number(text), z.stringbool().safeParse(text).data ?? text];
  const outcomes = readings.map((value) => meterSettings.safeParse({ [name]: value }));
  const accepted = outcomes.find(({ success }) => success)?.data;
  if (accepted) return accepted;
  const reason = outcomes[/^\d+$/.test(text) ? 1 : 0]?.error?.issues[0]?.message;
  throw new InputError('invalid-setting', `"${text}" will not do. ${reason ?? ''}`);
}
