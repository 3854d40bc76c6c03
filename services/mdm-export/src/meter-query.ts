import { fleetCalls, type MeterRecord } from '@meterhead/contracts';
import { NotFoundError, type Calls } from '@meterhead/platform';
import { instant } from '@meterhead/profiles';

export const periodQuery = {
  from: instant.optional().describe('Inclusive.'),
  to: instant.optional().describe('Exclusive.'),
};

/** So that a mistyped id is not taken for a meter without data. */
export async function requireMeter(calls: Calls, id: string): Promise<MeterRecord> {
  const [meter] = await calls.invoke(fleetCalls.findMeters, { ids: [id] });
  if (meter) return meter;
  throw new NotFoundError('unknown-meter', `There is no meter "${id}".`);
}
