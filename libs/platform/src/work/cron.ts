import { failureOf, InputError } from '@meterhead/dlms';
import { Cron } from 'croner';

export function checkCron(cron: string): void {
  let next: number | undefined;
  try {
    next = /^\s*@|\s/.test(cron) ? nextTime(cron, 'UTC', Date.now()) : undefined;
  } catch (error) {
    throw new InputError('invalid-cron', `"${cron}" is no cron line. ${failureOf(error).message}`);
  }
  if (next === undefined) throw new InputError('invalid-cron', `"${cron}" never comes.`);
}

export function nextTime(cron: string, timezone: string, after: number): number | undefined {
  return new Cron(cron, { timezone }).nextRun(new Date(after))?.getTime();
}
