import { readFileSync } from 'node:fs';
import { failureOf } from '@meterhead/dlms';
import { SettingError, type Settings } from '@meterhead/platform';
import type { TlsCredentials } from '@meterhead/transport';
import { connectivitySettings } from '../settings.js';

export function linkCredentials(settings: Settings): TlsCredentials {
  const config = settings.read(connectivitySettings);
  const read = (name: Extract<keyof typeof config, `${string}_FILE`>): string | undefined => {
    const file = config[name];
    try {
      return file === undefined ? undefined : readFileSync(file, 'utf8');
    } catch (error) {
      throw new SettingError(name, failureOf(error).message);
    }
  };
  return {
    ca: read('METERHEAD_LINK_CA_FILE'),
    cert: read('METERHEAD_LINK_CERT_FILE'),
    key: read('METERHEAD_LINK_KEY_FILE'),
  };
}
