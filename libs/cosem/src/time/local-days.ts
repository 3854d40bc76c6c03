import { DAY_MS, daysInMonth } from './calendar.js';
import { instantOfWallTime, wallTimeAt, type ZoneRef } from './zone.js';

export function startOfLocalDay(time: number, zone: ZoneRef): number {
  return instantOfWallTime(Math.floor(wallTimeAt(time, zone) / DAY_MS) * DAY_MS, zone);
}

export function startOfLocalMonth(time: number, zone: ZoneRef): number {
  const wall = new Date(wallTimeAt(time, zone));
  return instantOfWallTime(Date.UTC(wall.getUTCFullYear(), wall.getUTCMonth()), zone);
}

/** The same wall time some days later, which across a change of offset is not 24 hours a day. */
export function addLocalDays(time: number, days: number, zone: ZoneRef): number {
  return instantOfWallTime(wallTimeAt(time, zone) + days * DAY_MS, zone);
}

/** The same wall time some months later, on the month's last day if it is too short. */
export function addLocalMonths(time: number, months: number, zone: ZoneRef): number {
  const wall = new Date(wallTimeAt(time, zone));
  const day = wall.getUTCDate();
  wall.setUTCMonth(wall.getUTCMonth() + months, 1);
  wall.setUTCDate(Math.min(day, daysInMonth(wall.getUTCFullYear(), wall.getUTCMonth() + 1)));
  return instantOfWallTime(wall.getTime(), zone);
}
