import { defineSettings } from '@meterhead/platform';
import { z } from 'zod';

export const keySettings = defineSettings({
  METERHEAD_ROOT_KEY: z
    .string()
    .optional()
    .describe('The key that protects all others, as 64 hex digits. Embedded mode generates one.'),
  METERHEAD_ROOT_KEY_FILE: z.string().optional().describe('A file that holds the root key.'),
  METERHEAD_SYSTEM_TITLE: z
    .string()
    .regex(/^[0-9a-f]{16}$/i, 'must be 16 hex digits')
    .default('4D48440000000001')
    .describe("The head-end's system title. Two head-ends that share a meter key need two titles."),
});
