import { ManualClock, startFleet } from '../index.js';

/** Gives `start`, whose fleets are closed after each test. Time stands just after summer time ended. */
export function useFleets() {
  const fleets = [];
  afterEach(() => Promise.all(fleets.splice(0).map((fleet) => fleet.close())));
  return async (options = {}) => {
    const clock = new ManualClock('2026-10-26T10:07:00Z');
    const fleet = await startFleet({ clock, days: 3, ...options });
    fleets.push(fleet);
    const rows = [...fleet.inventory()];
    return { fleet, clock, rows, row: rows.at(-1), meter: fleet.meters.at(-1) };
  };
}
