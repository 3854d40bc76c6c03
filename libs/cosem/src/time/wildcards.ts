import { DAY_MS, dayOfWeek, daysInMonth, epochDay } from './calendar.js';
import type { DateFields, TimeFields } from './fields.js';
import { instantOfWallTime, isDstAt, wallTimeAt, type ZoneRef } from './zone.js';

const DAYS_A_WEEK = 7;

/** Whether the local day of `time` is one that the pattern names (Blue Book 4.1.6.1). */
export function matchesDate(pattern: DateFields, time: number, zone: ZoneRef): boolean {
  const wall = new Date(wallTimeAt(time, zone));
  const [year, month, day] = [wall.getUTCFullYear(), wall.getUTCMonth() + 1, wall.getUTCDate()];
  if (!fits(pattern.year, year) || !fits(pattern.dayOfWeek, dayOfWeek(year, month, day))) {
    return false;
  }
  if (typeof pattern.month === 'string') {
    const midnight = epochDay(year, month, day) * DAY_MS;
    const before = isDstAt(instantOfWallTime(midnight, zone) - 1, zone);
    const after = isDstAt(instantOfWallTime(midnight + DAY_MS, zone) - 1, zone);
    return before !== after && after === (pattern.month === 'dst-begin');
  }
  return fits(pattern.month, month) && matchesDay(pattern, day, daysInMonth(year, month));
}

export function matchesTime(pattern: TimeFields, time: number, zone: ZoneRef): boolean {
  const wall = new Date(wallTimeAt(time, zone));
  return (
    fits(pattern.hour, wall.getUTCHours()) &&
    fits(pattern.minute, wall.getUTCMinutes()) &&
    fits(pattern.second, wall.getUTCSeconds())
  );
}

/** With a weekday, the day of the month only says where the search for that weekday starts. */
function matchesDay(pattern: DateFields, day: number, lastDay: number): boolean {
  if (pattern.day === undefined) return true;
  const reach = pattern.dayOfWeek === undefined ? 1 : DAYS_A_WEEK;
  if (typeof pattern.day === 'string') {
    const anchor = pattern.day === 'last' ? lastDay : lastDay - 1;
    return day <= anchor && day > anchor - reach;
  }
  if (pattern.year !== undefined && pattern.month !== undefined) return day === pattern.day;
  return day >= pattern.day && day < pattern.day + reach;
}

function fits(wanted: number | undefined, actual: number): boolean {
  return wanted === undefined || wanted === actual;
}
