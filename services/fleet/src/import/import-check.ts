import { InputError } from '@meterhead/dlms';
import type { Store, TableRow } from '@meterhead/platform';
import { z } from 'zod';
import { meters, systemTitles } from '../meters/inventory.js';
import { isKnownColumn, parseMeterRow, type MeterRow, type RowProblem } from './meter-row.js';

const MAX_ROWS = 1_000_000;
const MAX_PROBLEMS_LISTED = 100;

export const importReport = z.object({
  imported: z.boolean().describe('False after a dry run.'),
  created: z.int(),
  updated: z.int(),
  ignoredColumns: z.array(z.string()),
  problemCount: z.int(),
  problems: z
    .array(z.object({ line: z.int(), column: z.string(), message: z.string() }))
    .describe(`The first ${MAX_PROBLEMS_LISTED}.`),
});

export type ImportReport = z.output<typeof importReport>;

/** Checks the rows of one file against each other and against the inventory. */
export class ImportCheck {
  private readonly lineOfId = new Map<string, number>();
  private readonly lineOfTitle = new Map<string, number>();
  private readonly columns = new Set<string>();
  private readonly problems: RowProblem[] = [];
  private counts = { rows: 0, created: 0, updated: 0, problems: 0 };

  constructor(private readonly store: Store) {}

  get isSound(): boolean {
    return this.counts.problems === 0;
  }

  /** The rows that parse. Whatever is wrong goes to the report. */
  async check(table: readonly TableRow[]): Promise<MeterRow[]> {
    this.counts.rows += table.length;
    if (this.counts.rows > MAX_ROWS) {
      throw new InputError('too-many-rows', `A file may have ${MAX_ROWS} rows. Split it.`);
    }
    const rows = table.flatMap((row) => this.parse(row) ?? []);
    const ids = rows.map(({ meter }) => meter.id);
    const titles = rows.flatMap(({ meter }) => meter.systemTitle ?? []);
    const [known, owners] = await Promise.all([
      this.store.getMany(meters, ids),
      this.store.getMany(systemTitles, titles),
    ]);

    for (const { line, meter } of rows) {
      this.counts[known.has(meter.id) ? 'updated' : 'created']++;
      this.requireOnce(this.lineOfId, meter.id, line, 'id');
      if (!meter.systemTitle) continue;
      this.requireOnce(this.lineOfTitle, meter.systemTitle, line, 'system_title');
      const owner = owners.get(meter.systemTitle)?.meterId ?? meter.id;
      if (owner === meter.id) continue;
      this.report({ line, column: 'system_title', message: `Meter "${owner}" already has it.` });
    }
    return rows;
  }

  summary(imported: boolean): ImportReport {
    const { created, updated, problems: problemCount } = this.counts;
    const ignoredColumns = [...this.columns].filter((column) => !isKnownColumn(column));
    const problems = this.problems.toSorted((a, b) => a.line - b.line);
    return { imported, created, updated, ignoredColumns, problemCount, problems };
  }

  private parse(row: TableRow): MeterRow | undefined {
    for (const column of row.cells.keys()) this.columns.add(column);
    const parsed = parseMeterRow(row);
    if (!Array.isArray(parsed)) return parsed;
    for (const problem of parsed) this.report(problem);
    return undefined;
  }

  private requireOnce(lines: Map<string, number>, key: string, line: number, column: string): void {
    const first = lines.get(key);
    if (first === undefined) lines.set(key, line);
    else this.report({ line, column, message: `Line ${first} has the same.` });
  }

  private report(problem: RowProblem): void {
    if (this.counts.problems++ < MAX_PROBLEMS_LISTED) this.problems.push(problem);
  }
}
