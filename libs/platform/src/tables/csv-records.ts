import { pipeline, Readable } from 'node:stream';
import { CsvError, parse, type Info } from 'csv-parse';
import { peek } from './peek.js';
import { invalidTable, MAX_LINES_ABOVE_HEADER, type TextRecord } from './records.js';

const DELIMITERS = [',', ';', '\t', '|'];
const MAX_ROW_BYTES = 64 * 1024;

/** @param score How well some cells would do as the header. It decides the separator. */
export async function* csvRecords(
  text: AsyncIterable<string>,
  score: (cells: readonly string[]) => number,
): AsyncGenerator<TextRecord> {
  const { head, all } = await peek(text, MAX_ROW_BYTES);
  const lines = head.join('').split(/\r\n|\r|\n/, MAX_LINES_ABOVE_HEADER);
  const best = (delimiter: string): number =>
    Math.max(...lines.map((line) => score(line.replaceAll('"', '').split(delimiter))));

  const parser = parse({
    delimiter: DELIMITERS.toSorted((a, b) => best(b) - best(a))[0],
    record_delimiter: ['\r\n', '\n', '\r'],
    trim: true,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    max_record_size: MAX_ROW_BYTES,
  });
  const parsed = pipeline(Readable.from(all), parser, () => undefined);
  try {
    for await (const { record, info } of parsed as AsyncIterable<{
      record: string[];
      info: Info;
    }>) {
      yield { line: info.lines, cells: record };
    }
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    // The parser's own message may quote a cell, and cells hold keys.
    throw invalidTable(
      `The file is not valid CSV, at or before line ${String(error.lines)} (${error.code}).`,
    );
  }
}
