import { defineSettings } from '@meterhead/platform';
import { z } from 'zod';

export const fleetSettings = defineSettings({
  METERHEAD_APPROVAL_THRESHOLD: z.coerce
    .number()
    .int()
    .min(0)
    .max(2000)
    .default(100)
    .describe("Meters whose supply may be cut within an hour without a second person's approval."),
  METERHEAD_APPROVERS: z
    .enum(['any', 'oidc'])
    .default('any')
    .describe('With `oidc`, only people whom the OIDC issuer vouches for may approve.'),
});
