import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { failureOf } from '@meterhead/dlms';
import { SettingError } from './settings.js';

/** A secret that embedded mode makes at its first start and keeps in the data folder, as hex. */
export function keptSecret(file: string, bytes = 24): string {
  try {
    const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
    if (kept !== '') return kept;
    const secret = randomBytes(bytes).toString('hex');
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(file, `${secret}\n`, { mode: 0o600, flush: true });
    return secret;
  } catch (error) {
    const problem = `cannot use ${dirname(file)}: ${failureOf(error).message}`;
    throw new SettingError('METERHEAD_DATA', problem);
  }
}
