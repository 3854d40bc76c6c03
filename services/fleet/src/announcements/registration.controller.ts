import { registerPending, type MeterRecord, type PendingMeter } from '@meterhead/contracts';
import { Collection, Logger, retryOnConflict, Serves, Store } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { meters, meterWrites } from '../meters/inventory.js';

/** How many meters have registered themselves on a day, which is the id. */
export const registrations = new Collection<{ id: string; count: number }>('fleet.registrations');

/** Anyone who can reach the push port can make up a meter. */
const MAX_REGISTRATIONS_A_DAY = 5000;

/** A meter that takes no jobs. It claims no system title, so it can keep no real meter out. */
export function passiveMeter(
  fields: Pick<MeterRecord, 'id' | 'state'> & PendingMeter,
): MeterRecord {
  const blank = { link: 'push:', systemTitle: null, groups: [], cell: null, settings: {} };
  return { ...blank, ...fields, createdAt: Date.now() };
}

@Controller()
export class RegistrationController {
  constructor(
    private readonly store: Store,
    private readonly logger: Logger,
  ) {}

  @Serves(registerPending)
  async register(announced: readonly PendingMeter[]): Promise<null> {
    const byId = new Map(announced.map((meter) => [meter.serialNumber, meter]));
    await retryOnConflict(async () => {
      const day = new Date().toISOString().slice(0, 'YYYY-MM-DD'.length);
      const tally = await this.store.get(registrations, day);
      const known = await this.store.getMany(meters, [...byId.keys()]);
      const fresh = [...byId].filter(([id]) => !known.has(id));
      const taken = fresh.slice(0, MAX_REGISTRATIONS_A_DAY - (tally?.count ?? 0));
      if (taken.length === 0) return;

      const count = (tally?.count ?? 0) + taken.length;
      await this.store.commit([
        registrations.save({ id: day, count }, tally),
        ...taken.flatMap(([id, meter]) =>
          meterWrites(passiveMeter({ ...meter, id, state: 'pending' }), undefined),
        ),
      ]);
      if (count === MAX_REGISTRATIONS_A_DAY) {
        this.logger.warn(`${count} meters registered themselves today. No more will be listed.`);
      }
    });
    return null;
  }
}
