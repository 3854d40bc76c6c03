import type { MeterRecord } from '@meterhead/contracts';
import { isoTime } from '@meterhead/cosem';
import { meterSettings } from '@meterhead/profiles';
import { z } from 'zod';

const replacement = z.object({ meterId: z.string(), at: z.iso.datetime() }).optional();

export const meterSchema = z.object({
  id: z.string(),
  profile: z.string(),
  timeZone: z.string(),
  link: z.string(),
  systemTitle: z.string().nullable(),
  serialNumber: z.string().nullable(),
  groups: z.array(z.string()).readonly(),
  cell: z.string().nullable(),
  state: z.enum(['pending', 'active', 'retired']),
  settings: meterSettings,
  createdAt: z.iso.datetime(),
  replaces: replacement,
  replacedBy: replacement,
});

export type MeterView = z.output<typeof meterSchema>;

export function meterView(meter: MeterRecord): MeterView {
  const [replaces, replacedBy] = [meter.replaces, meter.replacedBy].map(
    (other) => other && { ...other, at: isoTime(other.at) },
  );
  return meterSchema.parse({ ...meter, createdAt: isoTime(meter.createdAt), replaces, replacedBy });
}
