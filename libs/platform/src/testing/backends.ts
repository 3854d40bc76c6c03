import { randomBytes } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sharedServers } from '../../../../e2e/support/servers/shared.js';
import { createLogger } from '../logger.js';
import { Settings } from '../settings/settings.js';
import { openBackend } from '../start/backend.js';

export const logger = createLogger(process.env.METERHEAD_LOG_LEVEL ?? 'silent');

export function embeddedSettings() {
  const folder = mkdtempSync(join(tmpdir(), 'meterhead-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return { METERHEAD_DATA: folder };
}

export function distributedSettings() {
  const { kafka, mongodb } = sharedServers();
  const name = `test${randomBytes(6).toString('hex')}`;
  return {
    KAFKA_BROKERS: kafka,
    MONGODB_URI: `mongodb://${mongodb}/${name}?directConnection=true`,
    METERHEAD_TOPIC_PREFIX: `${name}.`,
  };
}

export const open = (overrides, collections = []) =>
  openBackend(new Settings(overrides, {}), collections, logger);

/** A backend that is open for the tests of the enclosing block. */
export function useBackend(overrides, collections = []) {
  const backend = {
    async reopen(declared = collections) {
      await backend.close?.();
      Object.assign(backend, await open(overrides, declared));
    },
  };
  beforeAll(() => backend.reopen());
  afterAll(() => backend.close?.());
  return backend;
}
