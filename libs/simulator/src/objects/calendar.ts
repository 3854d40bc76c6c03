import {
  DAY_MS,
  HOUR_MS,
  MINUTE_MS,
  classes,
  cosemObject,
  decodeDateTime,
  encodeDateTime,
  instantOfWallTime,
  matchesDate,
  resolveDateTime,
  wallTimeAt,
  type AttributeValue,
} from '@meterhead/cosem';
import { AccessError, equalBytes, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { command, implement, stored, type SimulatedObject } from './object.js';
import { runScript } from './scripts.js';

type Class = typeof classes.activityCalendar;
type Days = AttributeValue<Class, 'dayProfileTableActive'>;
type SpecialDays = AttributeValue<typeof classes.specialDaysTable, 'entries'>;

interface Tables {
  readonly name: Uint8Array;
  readonly seasons: AttributeValue<Class, 'seasonProfileActive'>;
  readonly weeks: AttributeValue<Class, 'weekProfileTableActive'>;
  readonly days: Days;
}

export interface CalendarSpec {
  readonly obis: Obis;
  /** Without it, there is no special days table. */
  readonly specialDaysObis?: Obis;
  readonly scriptTable: Obis;
  /** What every day does until a client writes another calendar: the script at each hour. */
  readonly daily?: Readonly<Record<number, number>>;
  /** It refuses more. */
  readonly capacity?: Partial<
    Record<'seasons' | 'weeks' | 'days' | 'switches' | 'specialDays', number>
  >;
  /** Whether its scripts are run as they fall due. A tariff needs only `scriptAt`. */
  readonly runsScripts?: boolean;
  readonly onActivate?: () => void;
}

export interface Calendar {
  readonly objects: SimulatedObject[];
  /** The script that the active calendar last called for, up to this time. */
  readonly scriptAt: (time: number) => number | undefined;
  /** The switches after `from` and up to `to`, each by the calendar that was then active. */
  readonly switchesBetween: (from: number, to: number) => Switch[];
}

const NEVER = encodeDateTime({});
const WEEKDAYS = [
  'sunday',
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
] as const;

/** Classes 20 and 11. Only the passive calendar can be written. */
export function activityCalendar(meter: VirtualMeter, spec: CalendarSpec): Calendar {
  const { capacity = {} } = spec;
  const fit = (part: keyof typeof capacity, items: readonly unknown[]): void => {
    if (items.length > (capacity[part] ?? Infinity)) throw new AccessError('other-reason');
  };
  let active = initialTables(spec);
  const history = [{ since: -Infinity, tables: active }];
  let doneUntil = meter.startedAt;
  const name = stored(active.name);
  const seasons = stored(active.seasons, (all) => fit('seasons', all));
  const weeks = stored(active.weeks, (all) => fit('weeks', all));
  const days = stored(active.days, (all) => {
    fit('days', all);
    for (const { actions } of all) fit('switches', actions);
  });
  const special = stored<SpecialDays>([], (all) => fit('specialDays', all));
  const activateAt = stored(NEVER);

  function activate(): void {
    active = { name: name.value, seasons: seasons.value, weeks: weeks.value, days: days.value };
    history.push({ since: meter.now() - 1, tables: active });
    activateAt.value = NEVER;
    spec.onActivate?.();
  }

  const switchesBetween = (from: number, to: number): Switch[] =>
    history.flatMap(({ since, tables }, index) => {
      const until = Math.min(to, history[index + 1]?.since ?? to);
      return switchesOf(meter, tables, special.value, Math.max(from, since), until);
    });

  const calendar = implement(cosemObject(classes.activityCalendar, spec.obis), {
    attributes: {
      calendarNameActive: { get: () => active.name },
      seasonProfileActive: { get: () => active.seasons },
      weekProfileTableActive: { get: () => active.weeks },
      dayProfileTableActive: { get: () => active.days },
      calendarNamePassive: name,
      seasonProfilePassive: seasons,
      weekProfileTablePassive: weeks,
      dayProfileTablePassive: days,
      activatePassiveCalendarTime: activateAt,
    },
    methods: { activatePassiveCalendar: command(activate) },
    async catchUp(caller) {
      const runUntil = async (end: number): Promise<void> => {
        const from = doneUntil;
        doneUntil = Math.max(from, end);
        if (!spec.runsScripts || active.days.length === 0) return;
        for (const due of switchesBetween(from, end)) {
          await meter.asOf(due.time, () => runScript(caller, due));
        }
      };
      const now = meter.now();
      const due = resolveDateTime(activateAt.value, meter.rules)?.time;
      if (due !== undefined && due <= now) {
        await runUntil(due - 1);
        await meter.asOf(due, () => Promise.resolve().then(activate));
      }
      await runUntil(now);
    },
  });
  const table =
    spec.specialDaysObis &&
    implement(cosemObject(classes.specialDaysTable, spec.specialDaysObis), {
      attributes: { entries: special },
    });
  return {
    objects: table ? [calendar, table] : [calendar],
    switchesBetween,
    scriptAt: (time) => switchesBetween(time - 2 * DAY_MS, time).at(-1)?.selector,
  };
}

function initialTables({ daily, scriptTable }: CalendarSpec): Tables {
  const name = new TextEncoder().encode('DEFAULT');
  if (!daily) return { name, seasons: [], weeks: [], days: [] };
  const actions = Object.entries(daily).map(([hour, selector]) => ({
    startTime: { hour: Number(hour), minute: 0, second: 0, hundredths: 0 },
    scriptTable,
    selector,
  }));
  const workdays = { monday: 1, tuesday: 1, wednesday: 1, thursday: 1, friday: 1 };
  return {
    name,
    seasons: [{ name, start: encodeDateTime({ month: 1, day: 1 }), weekName: name }],
    weeks: [{ name, ...workdays, saturday: 1, sunday: 1 }],
    days: [{ dayId: 1, actions }],
  };
}

interface Switch {
  readonly time: number;
  readonly scriptTable: Obis;
  readonly selector: number;
}

/** The switches after `from` and up to `to`, in order. */
function switchesOf(
  { rules }: VirtualMeter,
  tables: Tables,
  special: SpecialDays,
  from: number,
  to: number,
): Switch[] {
  const found: Switch[] = [];
  const firstDay = Math.floor(wallTimeAt(from, rules) / DAY_MS) * DAY_MS;
  for (let day = firstDay; day <= wallTimeAt(to, rules); day += DAY_MS) {
    const noon = instantOfWallTime(day + DAY_MS / 2, rules);
    const holiday = special.find(({ date }) => matchesDate(date, noon, rules));
    const id = holiday?.dayId ?? ordinaryDay(tables, new Date(day));
    const actions = tables.days.find(({ dayId }) => dayId === id)?.actions ?? [];
    for (const { startTime, ...script } of actions) {
      const { hour = 0, minute = 0 } = startTime;
      const time = instantOfWallTime(day + hour * HOUR_MS + minute * MINUTE_MS, rules);
      if (time > from && time <= to) found.push({ time, ...script });
    }
  }
  return found;
}

function ordinaryDay({ seasons, weeks }: Tables, wall: Date): number | undefined {
  const hasBegun = ({ start }: Tables['seasons'][number]): boolean => {
    const { year = wall.getUTCFullYear(), month = 1, day = 1 } = decodeDateTime(start);
    return Date.UTC(year, Number(month) - 1, Number(day)) <= wall.getTime();
  };
  const season = seasons.findLast(hasBegun) ?? seasons.at(-1);
  const week = weeks.find(({ name }) => season && equalBytes(name, season.weekName));
  return week?.[WEEKDAYS[wall.getUTCDay()] ?? 'sunday'];
}
