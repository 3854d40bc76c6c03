import { zoneOf } from '@meterhead/cosem';
import type { VirtualMeter } from '../../meter/meter.js';

/** In the order of the status bits. */
export const CAUSES = ['start', 'power', 'clock', 'synchronisation', 'dst', 'watchdog'] as const;
export type Cause = (typeof CAUSES)[number];

/** Recording stopped at one time and went on at another, which may be earlier. */
export interface Break {
  readonly from: number;
  readonly to: number;
  readonly cause: Cause;
}

/** What one row covers. */
export interface Stretch {
  readonly from: number;
  readonly to: number;
  /** The regular end of its interval. */
  readonly time: number;
  readonly startedBy?: Cause;
  readonly endedBy?: Cause;
  /** A power failure that began and ended within it. */
  readonly within?: Break;
}

/** Every finished row, in the order of recording. */
export function stretches(
  meter: VirtualMeter,
  periodMs: number,
  clockSettings: readonly Break[],
): Stretch[] {
  const rows: Stretch[] = [];
  const endOf = (time: number): number => meter.startOfPeriod(time, periodMs) + periodMs;
  const outages = meter.supply.outages.map((one): Break => ({ ...one, cause: 'power' }));
  const isShort = ({ from, to }: Break): boolean => to < endOf(from);
  let from = meter.startOfPeriod(meter.installedAt, periodMs);
  let startedBy: Cause | undefined = 'start';

  /** Without a break, the interval that is still running gets no row. */
  function recordUntil(end: number, stop?: Break): void {
    while (stop ? from < end : endOf(from) <= end) {
      const time = endOf(from);
      const to = Math.min(time, end);
      const within = outages.find((one) => isShort(one) && one.from >= from && one.from < to);
      rows.push({
        from,
        to,
        time,
        startedBy,
        endedBy: to === end ? stop?.cause : undefined,
        within,
      });
      [from, startedBy] = [to, undefined];
    }
    if (stop) [from, startedBy] = [stop.to, stop.cause];
  }

  for (const setting of [...clockSettings, undefined]) {
    const end = setting?.from ?? meter.now();
    const breaks = [...outages.filter((one) => !isShort(one)), ...dstChanges(meter, from, end)];
    for (const stop of breaks.sort((a, b) => a.from - b.from)) {
      if (stop.from >= from && stop.from <= end) recordUntil(stop.from, stop);
    }
    recordUntil(end, setting);
  }
  return rows;
}

export function dstChanges({ rules }: VirtualMeter, from: number, to: number): Break[] {
  const zone = zoneOf(rules);
  const changes: Break[] = [];
  for (let span = zone.spanAt(from); span.end <= to; span = zone.spanAt(span.end)) {
    const shifts = zone.spanAt(span.end).offset !== span.offset;
    if (shifts) changes.push({ from: span.end, to: span.end, cause: 'dst' });
  }
  return changes;
}
