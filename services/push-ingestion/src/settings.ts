import { daysSetting, defineSettings, portSetting } from '@meterhead/platform';
import { z } from 'zod';

const NOT_A_COUNT = 'must be a whole number from 1 to 1000000';

const count = (fallback: number): z.ZodType<number> =>
  z.coerce
    .number(NOT_A_COUNT)
    .int(NOT_A_COUNT)
    .min(1, NOT_A_COUNT)
    .max(1_000_000, NOT_A_COUNT)
    .default(fallback);

export const pushSettings = defineSettings({
  METERHEAD_PUSH_PORT: portSetting(4059).describe('The TCP and UDP port for pushes.'),
  METERHEAD_PUSH_IDLE_SECONDS: count(300).describe('A push connection this silent is closed.'),
  METERHEAD_PUSH_GAP_SECONDS: count(15).describe('The longest wait for the next part of a push.'),
  METERHEAD_PUSH_CONNECTIONS: count(10_000).describe('Push connections at once.'),
  METERHEAD_PUSH_SOURCE_CONNECTIONS: count(2000).describe('Push connections from one IP address.'),
  METERHEAD_PUSH_SOURCE_RATE: count(10_000).describe('Pushes a second from one IP address.'),
  METERHEAD_QUARANTINE_SIZE: count(10_000).describe('Quarantined pushes kept for each reason.'),
  METERHEAD_KEEP_PUSH_TRACES_DAYS: daysSetting
    .default(7)
    .describe('How long the bytes of a push are kept. With 0, none are stored.'),
});
