import { defineSettings } from '@meterhead/platform';
import { z } from 'zod';

export const mdmSettings = defineSettings({
  METERHEAD_BACKFILL_DELAY_SECONDS: z.coerce
    .number()
    .int()
    .min(1)
    .default(60)
    .describe('How long a gap in a load profile stands before the meter is asked for it.'),
  METERHEAD_SPIKE_WATTS: z.coerce
    .number()
    .positive()
    .default(1_000_000)
    .describe('The average power above which energy is a spike, for a meter with no `max_watts`.'),
  METERHEAD_EXPORT_CODES: z
    .string()
    .optional()
    .describe('A YAML file that overrides CIM and ESPI codes.'),
});
