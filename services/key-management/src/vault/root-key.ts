import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf } from '@meterhead/dlms';
import { deploymentOf, keptSecret, SettingError, type Settings } from '@meterhead/platform';
import { keySettings } from '../settings.js';
import { SEALING_KEY_BYTES } from './sealing.js';

export interface RootKey {
  readonly key: Uint8Array;
  /** The setting to name if it turns out to be the wrong key. */
  readonly setting: string;
}

/** The configured root key. In embedded mode, one made in the data folder at the first start. */
export function rootKeyOf(settings: Settings): RootKey {
  const { METERHEAD_ROOT_KEY: text, METERHEAD_ROOT_KEY_FILE: file } = settings.read(keySettings);
  if (text !== undefined) return parse(text, 'METERHEAD_ROOT_KEY');
  if (file !== undefined) return fromFile(file, 'METERHEAD_ROOT_KEY_FILE');

  const { distributed, dataFolder } = deploymentOf(settings);
  if (distributed) {
    throw new SettingError('METERHEAD_ROOT_KEY', 'must be set in distributed mode.');
  }
  const kept = keptSecret(join(dataFolder, 'root-key'), SEALING_KEY_BYTES);
  return parse(kept, 'METERHEAD_ROOT_KEY_FILE');
}

function fromFile(file: string, setting: string): RootKey {
  let text: string;
  try {
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw new SettingError(setting, `cannot read ${file}: ${failureOf(error).message}`);
  }
  return parse(text, setting);
}

function parse(text: string, setting: string): RootKey {
  const digits = text.trim();
  if (/^[0-9a-f]{64}$/i.test(digits)) return { key: Buffer.from(digits, 'hex'), setting };
  throw new SettingError(setting, 'the root key must be 64 hex digits: `openssl rand -hex 32`.');
}
