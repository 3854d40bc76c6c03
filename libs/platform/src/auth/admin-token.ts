import { join } from 'node:path';
import { coreSettings, deploymentOf } from '../settings/core.js';
import { keptSecret } from '../settings/kept-secret.js';
import { SettingError, type Settings } from '../settings/settings.js';

export const adminTokenFile = (dataFolder: string): string => join(dataFolder, 'admin-token');

const SWITCHED_OFF = 'off';

/** The configured token, or the one in the data folder, which is made at the first start. */
export function adminTokenOf(settings: Settings): string | undefined {
  const configured = settings.read(coreSettings).METERHEAD_ADMIN_TOKEN;
  if (configured !== undefined) return configured === SWITCHED_OFF ? undefined : configured;
  const { dataFolder, distributed } = deploymentOf(settings);
  if (distributed) {
    throw new SettingError('METERHEAD_ADMIN_TOKEN', 'must be set in distributed mode.');
  }
  return keptSecret(adminTokenFile(dataFolder));
}
