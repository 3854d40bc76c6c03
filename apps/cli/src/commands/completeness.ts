import { DAY_MS } from '@meterhead/cosem';
import { Api } from '../api.js';
import { wholeNumber, type Register } from '../command.js';

interface ServiceLevel {
  readonly day: string;
  readonly meters: number;
  readonly expected: number;
  readonly late: number;
  readonly missing: number;
  readonly excused: number;
  readonly share: number | null;
  readonly causes: readonly { readonly cause: string; readonly meters: number }[];
}

interface IncompleteMeter {
  readonly meterId: string;
  readonly expected: number;
  readonly missing: Readonly<Record<string, number>>;
  readonly lastError: string | null;
}

interface Gaps {
  readonly collectedUpTo: string | null;
  readonly lastError: string | null;
  readonly gaps: readonly { from: string; to: string; cause: string; final: boolean }[];
}

interface Options {
  readonly day?: string;
  readonly days: number;
  readonly group?: string;
  readonly within?: string;
  readonly missing?: true;
}

const dateOf = (daysAgo: number): string =>
  new Date(Date.now() - daysAgo * DAY_MS).toISOString().slice(0, 10);

/** Rounded down, so that 100% means all. */
const percent = (share: number): string => `${(Math.floor(share * 1e4) / 100).toFixed(2)}%`;

export const completeness: Register = (program, out) => {
  program
    .command('completeness')
    .description('show the share of expected intervals that arrived in time, and why not all did')
    .option('--day <date>', "one day, such as 2026-10-25, in each meter's zone")
    .option('--days <n>', 'this many days up to today', wholeNumber(1, 366), 7)
    .option('--group <name>', 'only this group')
    .option('--within <hours>', 'what counts as in time (default: 24)')
    .option('--missing', 'list each meter that misses intervals of --day (default: yesterday)')
    .action(async ({ day, days, group, within: withinHours, missing }: Options) => {
      const api = Api.fromEnvironment();
      if (missing) {
        const query = { day: day ?? dateOf(1), group };
        const listed = api.list<IncompleteMeter>('/v1/completeness/meters', query);
        const columns = {
          meter: (meter: IncompleteMeter) => meter.meterId,
          expected: (meter: IncompleteMeter) => meter.expected,
          missing: (meter: IncompleteMeter) =>
            Object.entries(meter.missing)
              .map(([cause, count]) => `${count} ${cause}`)
              .join(', '),
          'last error': (meter: IncompleteMeter) => meter.lastError,
        };
        return out.table(listed, columns, 'No meter misses an interval.');
      }

      const levels: ServiceLevel[] = [];
      const dates = day ? [day] : Array.from({ length: days }, (_, n) => dateOf(days - 1 - n));
      for (const date of dates) {
        levels.push(await api.get('/v1/completeness', { day: date, group, withinHours }));
      }
      return out.table(levels, {
        day: (level) => level.day,
        'in time': ({ share }) => (share === null ? '' : percent(share)),
        meters: (level) => level.meters,
        expected: (level) => level.expected,
        late: (level) => level.late,
        missing: (level) => level.missing,
        excused: (level) => level.excused,
        'meters by cause': ({ causes }) =>
          causes.map((one) => `${one.meters} ${one.cause}`).join(', '),
      });
    });
};

export const gaps: Register = (program, out) => {
  program
    .command('gaps')
    .description("list the holes in a meter's load profile, each with its cause")
    .requiredOption('--meter <id>', 'the meter')
    .action(async (query: { meter: string }) => {
      const found = await Api.fromEnvironment().get<Gaps>('/v1/completeness/gaps', query);
      await out.table(found.gaps, {
        after: (gap) => gap.from,
        'up to': (gap) => gap.to,
        cause: (gap) => gap.cause,
        final: (gap) => (gap.final ? 'yes' : 'no'),
      });
      out.say(
        found.collectedUpTo ? `Collected up to ${found.collectedUpTo}.` : 'Nothing collected.',
      );
      if (found.lastError !== null) out.note(`The last read failed: ${found.lastError}`);
    });
};
