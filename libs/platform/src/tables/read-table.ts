import { pipeline, type Readable } from 'node:stream';
import { InputError } from '@meterhead/dlms';
import { CsvError, parse, type Info } from 'csv-parse';

export interface TableRow {
  /** As an editor or a spreadsheet numbers it. */
  readonly line: number;
  /** By column name, in lower case with underscores. Empty cells are left out. */
  readonly cells: ReadonlyMap<string, string>;
}

const MAX_ROW_BYTES = 64 * 1024;

const columnName = (heading: string): string => heading.toLowerCase().replace(/[\s_-]+/g, '_');

/** Streams the rows of a user's CSV file, which must have these columns. */
export async function* readTable(
  input: Readable,
  required: readonly string[],
): AsyncGenerator<TableRow> {
  const parser = parse({
    bom: true,
    trim: true,
    info: true,
    skip_empty_lines: true,
    max_record_size: MAX_ROW_BYTES,
  });
  const records = pipeline(input, parser, () => undefined) as AsyncIterable<{
    record: string[];
    info: Info;
  }>;

  let header: string[] | undefined;
  try {
    for await (const { record, info } of records) {
      if (header) {
        const cells = header.map((name, index) => [name, record[index] ?? ''] as const);
        yield { line: info.lines, cells: new Map(cells.filter(([, text]) => text !== '')) };
      } else header = checkedHeader(record.map(columnName), required);
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message may quote a cell, and cells hold keys.
    const problem = `Line ${String(error.lines)} is not valid CSV (${error.code}).`;
    throw new InputError('invalid-table', problem);
  }
  if (!header) throw new InputError('invalid-table', 'The file is empty.');
}

function checkedHeader(header: string[], required: readonly string[]): string[] {
  const missing = required.filter((name) => !header.includes(name));
  if (missing.length === 0) return header;
  throw new InputError('invalid-table', `The header has no column ${missing.join(', ')}.`);
}
