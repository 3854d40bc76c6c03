import { stringify } from 'csv-stringify/sync';
import type { Reading } from '../readings/reading.js';

export interface Format {
  readonly mediaType: string;
  write(readings: AsyncIterable<readonly Reading[]>): AsyncIterable<string>;
}

const CSV_COLUMNS: Readonly<Record<string, (reading: Reading) => string | number>> = {
  meter_id: (reading) => asText(reading.meterId),
  obis: (reading) => reading.obis,
  time: (reading) => reading.time,
  value: (reading) => reading.value,
  unit: (reading) => asText(reading.unit),
  quality: (reading) => asText(reading.quality.join(' ')),
  series: (reading) => asText(reading.series),
  attribute: (reading) => reading.attribute,
  occurred_at: (reading) => reading.occurredAt ?? '',
  version: (reading) => reading.version,
};

/** Keeps a spreadsheet from taking text for a formula. Values are spared: they may be negative. */
function asText(text: string): string {
  return /^[=+\-@\t\r＝＋－＠]/.test(text) ? `'${text}` : text;
}

export const formats = {
  csv: {
    mediaType: 'text/csv',
    async *write(readings) {
      const cells = Object.values(CSV_COLUMNS);
      yield stringify([Object.keys(CSV_COLUMNS)]);
      for await (const some of readings) {
        yield stringify(some.map((reading) => cells.map((cell) => cell(reading))));
      }
    },
  },
  jsonl: {
    mediaType: 'application/x-ndjson',
    async *write(readings) {
      for await (const some of readings) {
        yield some.map((reading) => `${JSON.stringify(reading)}\n`).join('');
      }
    },
  },
} satisfies Record<string, Format>;

export type FormatName = keyof typeof formats;
