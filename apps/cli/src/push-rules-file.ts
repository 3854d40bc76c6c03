import { failureOf, InputError } from '@meterhead/dlms';
import { parseYaml } from '@meterhead/platform/yaml';
import { pushRulesSchema, type PushRules } from '@meterhead/profiles';
import { z } from 'zod';
import { openInput } from './files.js';

const MAX_FILE_BYTES = 1024 * 1024;

/** Push layouts and scalers from a YAML or JSON file. */
export async function readPushRules(file: string): Promise<PushRules> {
  const invalid = (problem: string): InputError =>
    new InputError('invalid-layouts', `${file}: ${problem}`);
  const input = await openInput(file);
  if (input.size > MAX_FILE_BYTES) throw invalid(`The limit is ${MAX_FILE_BYTES} bytes.`);
  const bytes = Buffer.from(await input.arrayBuffer());
  let content: unknown;
  try {
    content = parseYaml(bytes);
  } catch (error) {
    throw invalid(failureOf(error).message);
  }
  const result = pushRulesSchema.safeParse(content);
  if (result.success) return result.data;
  throw invalid(z.prettifyError(result.error));
}
