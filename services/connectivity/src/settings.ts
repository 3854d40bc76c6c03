import { defineSettings } from '@meterhead/platform';
import { z } from 'zod';

const count = z.coerce.number().int().min(1);

export const connectivitySettings = defineSettings({
  METERHEAD_MAX_SESSIONS: count.default(500).describe('Sessions that one replica runs at once.'),
  METERHEAD_CELL_SESSIONS: count
    .default(50)
    .describe('Sessions at once with the meters of one cell, across all replicas.'),
  METERHEAD_LEASE_SECONDS: count
    .default(20)
    .describe('How long the meters of a replica that has died wait for another to take over.'),
});
