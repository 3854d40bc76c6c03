import { once } from 'node:events';
import { SingleBar } from 'cli-progress';
import Table from 'cli-table3';

type Cell = string | number | boolean | null | undefined;

/** The columns of a table: each heading, and how to get its cell from an item. */
export type Columns<T> = Readonly<Record<string, (item: T) => Cell>>;

export interface Progress {
  /** @param total Where it has grown since the start. */
  update(done: number, detail?: string, total?: number): void;
  stop(): void;
}

/** Tables are laid out this many rows at a time, so that a long one streams. */
const TABLE_ROWS = 500;

const NO_BORDERS = Object.fromEntries(
  ['top', 'bottom', 'left', 'right', 'mid']
    .flatMap((side) => [side, `${side}-mid`, `${side}-left`, `${side}-right`])
    .map((part) => [part, '']),
);

/** Meters and users choose much of the text that we show; it must not drive the terminal. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '\uFFFD');
}

/** Results go to stdout, for people or as JSON Lines. Everything else goes to stderr. */
export class Output {
  constructor(private readonly wantsJson: () => boolean) {}

  get json(): boolean {
    return this.wantsJson();
  }

  /** One result: the object under --json, else the text. */
  result(record: object, text: string): void {
    process.stdout.write(`${this.json ? JSON.stringify(record) : text}\n`);
  }

  /** Text for people only; left out under --json. */
  say(text: string): void {
    if (!this.json) process.stdout.write(`${text}\n`);
  }

  note(text: string): void {
    process.stderr.write(`${text}\n`);
  }

  /** Many results: a line each under --json, else a table, or `whenEmpty` if there are none. */
  async table<T extends object>(
    items: Iterable<T> | AsyncIterable<T>,
    columns: Columns<T>,
    whenEmpty?: string,
  ): Promise<void> {
    let rows: T[] = [];
    let empty = true;
    for await (const item of items) {
      empty = false;
      if (rows.push(item) < TABLE_ROWS) continue;
      await this.writeRows(rows, columns);
      rows = [];
    }
    if (rows.length > 0) await this.writeRows(rows, columns);
    if (empty && whenEmpty !== undefined) this.note(whenEmpty);
  }

  /** A bar on stderr, drawn only when that is a terminal. */
  progress(label: string, total: number): Progress {
    const bar = new SingleBar({
      format: `${label} {bar} {value}/{total} {detail}`,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
    });
    bar.start(total, 0, { detail: '' });
    return {
      update(done, detail = '', grown = total) {
        bar.setTotal(grown);
        bar.update(done, { detail });
      },
      stop: () => bar.stop(),
    };
  }

  private async writeRows<T>(rows: T[], columns: Columns<T>): Promise<void> {
    const lines = this.json ? rows.map((row) => JSON.stringify(row)) : layOut(rows, columns);
    if (!process.stdout.write(`${lines.join('\n')}\n`)) await once(process.stdout, 'drain');
  }
}

function layOut<T>(rows: T[], columns: Columns<T>): string[] {
  const table = new Table({
    head: Object.keys(columns).map((heading) => heading.toUpperCase()),
    chars: { ...NO_BORDERS, middle: '  ' },
    style: { head: [], border: [], 'padding-left': 0, 'padding-right': 0 },
  });
  const cells = Object.values(columns);
  table.push(...rows.map((row) => cells.map((cell) => printable(String(cell(row) ?? '')))));
  return table
    .toString()
    .split('\n')
    .map((line) => line.trimEnd());
}
