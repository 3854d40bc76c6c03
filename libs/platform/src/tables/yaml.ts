import { InputError } from '@meterhead/dlms';
import { parse } from 'yaml';
import { detectEncoding } from './text-decoding.js';

/** The contents of a YAML or JSON file in UTF-8 or, as Windows shells write it, UTF-16. */
export function parseYaml(bytes: Buffer): unknown {
  const text = new TextDecoder(detectEncoding(bytes) ?? 'utf-8').decode(bytes);
  const lines = text.split(/\r\n?|\n/);
  const faulty = lines.findIndex((line) => line.includes('\uFFFD'));
  if (faulty < 0) return parse(lines.join('\n'));
  throw new InputError('invalid-text', `Line ${faulty + 1} is not UTF-8. Save the file as UTF-8.`);
}
