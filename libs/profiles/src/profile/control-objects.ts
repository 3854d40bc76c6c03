import type { classes, CosemObject } from '@meterhead/cosem';
import type { Obis } from '@meterhead/dlms';

export type Schedule = CosemObject<typeof classes.singleActionSchedule>;

/** One script of a script table. */
export interface Script {
  readonly scriptTable: Obis;
  readonly selector: number;
}

export interface CalendarProfile {
  readonly calendar: CosemObject<typeof classes.activityCalendar>;
  readonly specialDays?: CosemObject<typeof classes.specialDaysTable>;
  readonly scriptTable: Obis;
  /** The scripts that a day may call; any by default. */
  readonly scripts?: readonly number[];
  /** Switching times are multiples of this. */
  readonly stepMinutes?: number;
  /** The most that the family's meters can hold, where its standard says. */
  readonly capacity?: Partial<Record<'seasons' | 'weeks' | 'days' | 'switches', number>>;
}

export interface BillingReset {
  readonly script: Script;
  /** Closes a period at a later time. */
  readonly schedule?: Schedule;
  /** A data object that changes with each period that is closed. */
  readonly counter?: Obis;
  /** For this long after closing a period on demand, the meter refuses to close another. */
  readonly lockMinutes?: number;
}

/** A data object whose bits are alarms or errors. */
export interface AlarmRegister {
  readonly obis: Obis;
  /** For one that is a register instead. Only a script can clear that. */
  readonly classId?: number;
  /** Bit 0 is the least significant, or the first of a bit string. */
  readonly bits: Readonly<Record<number, string>>;
  /** A register that has neither cannot be cleared. */
  readonly clearedBy?: 'writing-zero' | Script;
  /** Holds the alarms that the meter goes on pushing until they are acknowledged. */
  readonly descriptor?: Obis;
}

/** The schedule that switches a disconnect control, and its two scripts. */
export interface SwitchSchedule {
  readonly schedule: Schedule;
  readonly disconnect: Script;
  readonly reconnect: Script;
}
