import { failureOf, InputError } from '@meterhead/dlms';
import { pushRulesSchema, type PushRules } from '@meterhead/profiles';
import iconv from 'iconv-lite';
import { parse } from 'yaml';
import { z } from 'zod';
import { openInput } from './files.js';

const MAX_FILE_BYTES = 1024 * 1024;
const UTF16_MARKS = ['fffe', 'feff'];

/** Push layouts and scalers from a YAML or JSON file. */
export async function readPushRules(file: string): Promise<PushRules> {
  const invalid = (problem: string): InputError =>
    new InputError('invalid-layouts', `${file}: ${problem}`);
  const input = await openInput(file);
  if (input.size > MAX_FILE_BYTES) throw invalid(`The limit is ${MAX_FILE_BYTES} bytes.`);
  const bytes = Buffer.from(await input.arrayBuffer());
  const text = iconv.decode(
    bytes,
    UTF16_MARKS.includes(bytes.toString('hex', 0, 2)) ? 'utf-16' : 'utf-8',
  );
  let content: unknown;
  try {
    content = parse(text);
  } catch (error) {
    throw invalid(failureOf(error).message);
  }
  const result = pushRulesSchema.safeParse(content);
  if (result.success) return result.data;
  throw invalid(z.prettifyError(result.error));
}
