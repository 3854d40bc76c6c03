import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf } from '@meterhead/dlms';
import { coreSettings, deploymentOf } from '../settings/core.js';
import { SettingError, type Settings } from '../settings/settings.js';

const TOKEN_BYTES = 24;

export const adminTokenFile = (dataFolder: string): string => join(dataFolder, 'admin-token');

/** The configured token, or the one in the data folder, which is made at the first start. */
export function adminTokenOf(settings: Settings): string {
  const configured = settings.read(coreSettings).METERHEAD_ADMIN_TOKEN;
  if (configured !== undefined) return configured;
  const { dataFolder, distributed } = deploymentOf(settings);
  if (distributed) {
    throw new SettingError('METERHEAD_ADMIN_TOKEN', 'must be set in distributed mode.');
  }
  const file = adminTokenFile(dataFolder);
  try {
    const kept = existsSync(file) ? readFileSync(file, 'utf8').trim() : '';
    if (kept !== '') return kept;
    const token = randomBytes(TOKEN_BYTES).toString('hex');
    mkdirSync(dataFolder, { recursive: true, mode: 0o700 });
    writeFileSync(file, `${token}\n`, { mode: 0o600, flush: true });
    return token;
  } catch (error) {
    throw new SettingError(
      'METERHEAD_DATA',
      `cannot use ${dataFolder}: ${failureOf(error).message}`,
    );
  }
}
