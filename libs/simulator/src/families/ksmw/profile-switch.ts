import { data, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../../meter/meter.js';
import type { SimulatedObject } from '../../objects/object.js';
import { dataObject } from '../../objects/registers.js';
import { scriptTable, singleActionSchedule } from '../../objects/scripts.js';

type ProfileNumber = 1 | 2;

/** Turns something on and off for load profiles 1 and 2, by the six scripts of Tables 26 and 43. */
export class ProfileSwitch {
  /** Both start on, so the first change of each turns it off. */
  private readonly changes: Record<ProfileNumber, number[]> = { 1: [], 2: [] };

  constructor(private readonly meter: VirtualMeter) {}

  changesOf(profile: ProfileNumber): readonly number[] {
    return this.changes[profile];
  }

  isOn(profile: ProfileNumber, time = Infinity): boolean {
    return this.changes[profile].filter((at) => at <= time).length % 2 === 0;
  }

  /** In the status, bit 0 is set while it is on for profile 1, and bit 1 for profile 2. */
  objects(status: Obis, schedule: Obis, scripts: Obis): SimulatedObject[] {
    const turn =
      (on: boolean, ...profiles: ProfileNumber[]) =>
      (): void => {
        for (const profile of profiles) {
          if (this.isOn(profile) !== on) this.changes[profile].push(this.meter.now());
        }
      };
    return [
      dataObject(status, {
        get: () => data.unsigned(Number(this.isOn(1)) + 2 * Number(this.isOn(2))),
      }),
      singleActionSchedule(this.meter, schedule, { scriptTable: scripts, selector: 1 }),
      scriptTable(scripts, {
        1: turn(true, 1, 2),
        2: turn(false, 1, 2),
        3: turn(true, 1),
        4: turn(false, 1),
        5: turn(true, 2),
        6: turn(false, 2),
      }),
    ];
  }
}
