import { InputError } from '@meterhead/dlms';
import { Api } from './api.js';
import { openInput } from './files.js';
import { printable, type Output } from './output.js';

export interface KeyFileOptions {
  readonly dryRun?: true;
  readonly force?: true;
  readonly match?: string;
  readonly encoding?: string;
  readonly transportKeyFile?: string;
}

interface Report {
  readonly meters: number;
  readonly stored: number;
  readonly unchanged: number;
  readonly superseded: number;
  readonly ignoredColumns: readonly string[];
  readonly problemCount: number;
  readonly problems: readonly { line: number; column: string; message: string }[];
}

async function transportKeyHeader(file: string): Promise<Record<string, string>> {
  const digits = (await (await openInput(file)).text()).replace(/\s/g, '');
  if (/^[0-9a-f]+$/i.test(digits)) return { 'meterhead-transport-key': digits };
  throw new InputError('invalid-transport-key', `${file} must hold the transport key in hex.`);
}

export async function importKeyFile(
  file: string,
  { transportKeyFile, ...query }: KeyFileOptions,
  out: Output,
): Promise<void> {
  const report = await Api.fromEnvironment().json<Report>('POST', '/v1/key-files', {
    query,
    upload: { type: 'application/octet-stream', content: await openInput(file) },
    headers: transportKeyFile === undefined ? {} : await transportKeyHeader(transportKeyFile),
  });
  const { meters, stored, unchanged, superseded, ignoredColumns, problems, problemCount } = report;
  if (ignoredColumns.length > 0)
    out.note(`Ignored columns: ${printable(ignoredColumns.join(', '))}`);
  if (superseded > 0)
    out.note(`${superseded} secrets were left out, because rotations have replaced them.`);
  const counts = `${stored} new secrets and ${unchanged} unchanged, of ${meters} meters.`;
  out.result(report, `${query.dryRun ? 'Dry run' : 'Imported'}: ${counts}`);
  if (problemCount === 0) return;
  const lines = problems.map((one) => `line ${one.line}, ${one.column}: ${one.message}`);
  throw new InputError(
    'invalid-key-file',
    [`The file has ${problemCount} problems.`, ...lines].join('\n'),
  );
}
