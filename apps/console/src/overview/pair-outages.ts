export interface Outage {
  readonly meterId: string;
  readonly from: string;
  /** Undefined until the meter has reported that power is back. */
  readonly until?: string;
}

interface Report {
  readonly meterId: string;
  readonly time: string;
}

/**
 * Ends each loss of power at the meter's next restoration. A meter may report one loss twice, by
 * push and in its log, so losses with the same end are one. Ongoing ones come first, then the newest.
 */
export function pairOutages(losses: readonly Report[], restorations: readonly Report[]): Outage[] {
  const byTime = (a: Report, b: Report): number => Date.parse(a.time) - Date.parse(b.time);
  const ends = restorations.toSorted(byTime);
  const outages = new Map<string, Outage>();
  for (const loss of losses.toSorted(byTime)) {
    const { meterId, time: from } = loss;
    const until = ends.find((end) => end.meterId === meterId && byTime(end, loss) >= 0)?.time;
    const key = JSON.stringify([meterId, until]);
    if (!outages.has(key)) outages.set(key, { meterId, from, until });
  }
  const ended = ({ until }: Outage): number => Number(until !== undefined);
  return [...outages.values()].reverse().sort((a, b) => ended(a) - ended(b));
}
