import { defineSettings } from '@meterhead/platform';
import { z } from 'zod';

export const mdmSettings = defineSettings({
  METERHEAD_BACKFILL_DELAY_SECONDS: z.coerce
    .number()
    .int()
    .min(1)
    .default(60)
    .describe('How long a gap in a load profile stands before the meter is asked for it.'),
});
