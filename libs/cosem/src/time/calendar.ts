export const SECOND_MS = 1000;
export const MINUTE_MS = 60 * SECOND_MS;
export const HOUR_MS = 60 * MINUTE_MS;
export const DAY_MS = 24 * HOUR_MS;

const DAYS_BEFORE_MONTH = [0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365];
const LEAP_DAYS_BEFORE_1970 = 477;

const isLeap = (year: number): boolean => year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);

/** January is 1. */
export function daysInMonth(year: number, month: number): number {
  if (month === 2) return isLeap(year) ? 29 : 28;
  return (DAYS_BEFORE_MONTH[month] ?? 0) - (DAYS_BEFORE_MONTH[month - 1] ?? 0);
}

/** Days since 1970-01-01. Several times faster than `Date.UTC`, and every profile row needs it. */
export function epochDay(year: number, month: number, day: number): number {
  const lastFebruary = month > 2 ? year : year - 1;
  const centuries = Math.floor(lastFebruary / 100);
  const leapDays = (lastFebruary >> 2) - centuries + (centuries >> 2) - LEAP_DAYS_BEFORE_1970;
  return (year - 1970) * 365 + leapDays + (DAYS_BEFORE_MONTH[month - 1] ?? 0) + day - 1;
}

/** Monday is 1 and Sunday 7. */
export function dayOfWeek(year: number, month: number, day: number): number {
  return new Date(epochDay(year, month, day) * DAY_MS).getUTCDay() || 7;
}

/** An instant as Meterhead shows it: `2026-10-25T00:15:00Z`, with a fraction only if it has one. */
export function isoTime(time: number): string {
  return new Date(time).toISOString().replace('.000Z', 'Z');
}
