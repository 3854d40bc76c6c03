import { csvRecords } from './csv-records.js';
import { peek } from './peek.js';
import { invalidTable, MAX_LINES_ABOVE_HEADER, type TextRecord } from './records.js';
import { decodeText } from './text-decoding.js';

export interface TableRow {
  /** As an editor or a spreadsheet numbers it. */
  readonly line: number;
  /** By column name, in lower case with underscores. Empty cells are left out. */
  readonly cells: ReadonlyMap<string, string>;
}

export interface TableShape {
  readonly required: readonly string[];
  /** Other columns whose names are recognised however they are spaced: `SystemTitle`. */
  readonly optional?: readonly string[];
  /** For a CSV file that is neither UTF-8 nor UTF-16. */
  readonly encoding?: string;
}

const MAX_XLSX_BYTES = 64 * 1024 ** 2;
const ZIP_MARK = '504b0304';
const OLD_EXCEL_MARK = 'd0cf11e0';

/** Streams the rows of a CSV or XLSX file as people save them. */
export async function* readTable(
  input: AsyncIterable<Buffer>,
  { required, optional = [], encoding }: TableShape,
): AsyncGenerator<TableRow> {
  const known = new Map([...required, ...optional].map((name) => [name.replaceAll('_', ''), name]));
  const namesOf = (cells: readonly string[]): string[] =>
    cells.map((cell) => {
      const name = tidy(cell)
        .toLowerCase()
        .replace(/[\s_-]+/g, '_');
      return known.get(name.replaceAll('_', '')) ?? name;
    });
  const lacking = (cells: readonly string[]): string[] => {
    const names = namesOf(cells);
    return required.filter((name) => !names.includes(name));
  };

  let header: string[] | undefined;
  let nearest = required;
  for await (const record of await recordsOf(input, encoding, (cells) => -lacking(cells).length)) {
    if (header) {
      const row = rowOf(record, header);
      const repeatsHeader = required.every(
        (name) => namesOf([row.cells.get(name) ?? ''])[0] === name,
      );
      if (row.cells.size > 0 && !repeatsHeader) yield row;
      continue;
    }
    const missing = lacking(record.cells);
    if (missing.length === 0) header = distinct(namesOf(record.cells));
    else if (record.line >= MAX_LINES_ABOVE_HEADER) break;
    else if (missing.length < nearest.length) nearest = missing;
  }
  if (!header) throw invalidTable(`The file has no header with the columns ${nearest.join(', ')}.`);
}

async function recordsOf(
  input: AsyncIterable<Buffer>,
  encoding: string | undefined,
  score: (cells: readonly string[]) => number,
): Promise<AsyncIterable<TextRecord>> {
  const { head, all } = await peek(input, ZIP_MARK.length);
  const start = Buffer.concat(head);
  const mark = start.toString('hex', 0, 4);
  if (mark === OLD_EXCEL_MARK) {
    throw invalidTable(
      'The workbook is XLS or has a password. Save it as XLSX or CSV, without one.',
    );
  }
  if (mark !== ZIP_MARK) return csvRecords(decodeText(start, all, encoding), score);

  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of all) {
    chunks.push(chunk);
    size += chunk.length;
    if (size > MAX_XLSX_BYTES) throw invalidTable('A workbook may have 64 MiB. Save it as CSV.');
  }
  const { xlsxRecords } = await import('./xlsx-records.js');
  return xlsxRecords(Buffer.concat(chunks));
}

/** Drops what spreadsheets put round a value: blanks of all kinds, and the `="007"` that keeps zeros. */
function tidy(cell: string): string {
  return cell
    .replace(/^[\s\u200B]+|[\s\u200B]+$/g, '')
    .replace(/^="(.*)"$/s, '$1')
    .normalize();
}

function distinct(header: string[]): string[] {
  const twice = header.find((name, index) => name !== '' && header.indexOf(name) < index);
  if (twice === undefined) return header;
  throw invalidTable(`The header has two columns named ${twice}.`);
}

function rowOf({ line, cells }: TextRecord, header: readonly string[]): TableRow {
  const texts = cells.map(tidy);
  if (texts.slice(header.length).some((text) => text !== '')) {
    const advice = 'Put quotes round a value that holds the separator.';
    throw invalidTable(`Line ${line} has more cells than the header. ${advice}`);
  }
  const named = header.map((name, index) => [name, texts[index] ?? ''] as const);
  return { line, cells: new Map(named.filter(([name, text]) => name !== '' && text !== '')) };
}
