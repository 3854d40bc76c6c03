import {
  DAY_MS,
  HOUR_MS,
  MINUTE_MS,
  SECOND_MS,
  classes,
  cosemObject,
  encodeParameter,
  instantOfWallTime,
  matchesDate,
  methodOf,
  wallTimeAt,
  type AttributeValue,
} from '@meterhead/cosem';
import { AccessError, type Obis } from '@meterhead/dlms';
import type { VirtualMeter } from '../meter/meter.js';
import { invokeMethod } from './access.js';
import { fixed, implement, stored, type Caller, type SimulatedObject } from './object.js';

type Schedule = typeof classes.singleActionSchedule;
export type ScriptCall = AttributeValue<Schedule, 'executedScript'>;
export type ExecutionTimes = AttributeValue<Schedule, 'executionTime'>;

/** Any number of times, whose dates may hold wildcards. */
const GENERAL_SCHEDULE_TYPE = 5;

/** Class 9. A script is a function here, so the table lists its identifier with no actions. */
export function scriptTable(
  obis: Obis,
  scripts: Readonly<Record<number, (caller: Caller) => unknown>>,
): SimulatedObject {
  return implement(cosemObject(classes.scriptTable, obis), {
    attributes: {
      scripts: fixed(Object.keys(scripts).map((id) => ({ id: Number(id), actions: [] }))),
    },
    methods: {
      async execute(id, caller) {
        const script = scripts[id];
        if (!script) throw new AccessError('other-reason');
        await script(caller);
        return undefined;
      },
    },
  });
}

/** Runs a script as the meter itself. */
export async function runScript({ objects }: Caller, script: ScriptCall): Promise<void> {
  const table = cosemObject(classes.scriptTable, script.scriptTable);
  const selector = encodeParameter(table, 'execute', script.selector);
  try {
    await invokeMethod({ objects }, methodOf(table, 'execute'), selector);
  } catch (error) {
    // There is nobody to tell that a scheduled script was refused.
    if (!(error instanceof AccessError)) throw error;
  }
}

/** Class 22. What fell due while nobody was asking runs before the next request, as of its time. */
export function singleActionSchedule(
  meter: VirtualMeter,
  obis: Obis,
  script: ScriptCall,
  times: ExecutionTimes = [],
): SimulatedObject {
  let doneUntil = meter.startedAt;
  const executedScript = stored(script);
  const executionTime = stored(times, () => {
    doneUntil = meter.now();
  });

  return implement(cosemObject(classes.singleActionSchedule, obis), {
    attributes: { executedScript, executionTime, type: fixed(GENERAL_SCHEDULE_TYPE) },
    async catchUp(caller) {
      const now = meter.now();
      const due = executionTime.value.flatMap((entry) => occurrences(meter, entry, doneUntil, now));
      doneUntil = Math.max(doneUntil, now);
      for (const time of due.sort((a, b) => a - b))
        await meter.asOf(time, () => runScript(caller, executedScript.value));
    },
  });
}

/** The moments after `from` and up to `to` that an entry names. An open hour means every hour. */
function occurrences(
  { rules }: VirtualMeter,
  { date, time }: ExecutionTimes[number],
  from: number,
  to: number,
): number[] {
  if (time.minute === undefined) return [];
  const hours =
    time.hour === undefined ? Array.from({ length: 24 }, (_, hour) => hour) : [time.hour];
  const intoHour = time.minute * MINUTE_MS + (time.second ?? 0) * SECOND_MS;
  const found = new Set<number>();
  const firstDay = Math.floor(wallTimeAt(from, rules) / DAY_MS) * DAY_MS;
  for (let day = firstDay; day <= wallTimeAt(to, rules); day += DAY_MS) {
    for (const hour of hours) {
      const instant = instantOfWallTime(day + hour * HOUR_MS + intoHour, rules);
      if (instant > from && instant <= to && matchesDate(date, instant, rules)) found.add(instant);
    }
  }
  return [...found];
}
