import { counter } from '@meterhead/platform';
import { REASONS, type Rejection } from './quarantine/quarantine.js';

const countPushes = counter('meterhead.pushes', 'Pushes, whether accepted or not.');
const countRejections = counter('meterhead.push.rejections', 'Pushes that were quarantined.');

/** @param rejections For each push, why it was quarantined, if it was. */
export function notePushes(rejections: readonly (Rejection | undefined)[]): void {
  countPushes(rejections.length);
  for (const rejection of rejections) {
    if (rejection) countRejections(1, { reason: rejection.reason });
  }
}

/** Prometheus sees no increase in a series that begins at 1. */
export function beginCounting(): void {
  countPushes(0);
  for (const reason of REASONS) countRejections(0, { reason });
}
