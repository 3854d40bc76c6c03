import { once } from 'node:events';
import { accessSync, constants, existsSync, statfsSync, statSync } from 'node:fs';
import { createServer } from 'node:net';
import { dirname, resolve } from 'node:path';
import { MeterheadError } from '@meterhead/dlms';
import type { Check } from './check.js';

const OLDEST_NODE = '20.19';
const GIB = 2 ** 30;
const LEAST_FREE_BYTES = GIB / 2;

export const nodeCheck: Check = {
  name: 'Node.js',
  advice: `Install Node.js ${OLDEST_NODE} or later.`,
  run() {
    const { node } = process.versions;
    if (node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) >= 0) return node;
    throw new MeterheadError('old-node', `This is ${node}.`);
  },
};

export const sqliteCheck: Check = {
  name: 'SQLite',
  advice: 'Run `npm rebuild better-sqlite3`. To compile it needs Python, make and a C++ compiler.',
  async run() {
    const { default: Sqlite } = await import('better-sqlite3');
    const database = new Sqlite(':memory:');
    const version = database.prepare('SELECT sqlite_version()').pluck().get();
    database.close();
    return String(version);
  },
};

export function dataFolderCheck(dataFolder: string): Check {
  return {
    name: 'data folder',
    advice: 'Choose a folder that you may write to and that has room, with METERHEAD_DATA.',
    run() {
      const folder = resolve(dataFolder);
      let existing = folder;
      while (!existsSync(existing)) existing = dirname(existing);
      if (!statSync(existing).isDirectory()) {
        throw new MeterheadError('not-a-folder', `${existing} is a file.`);
      }
      accessSync(existing, constants.W_OK);
      const { bavail, bsize } = statfsSync(existing);
      const found = `${folder}, with ${((bavail * bsize) / GIB).toFixed(1)} GiB free`;
      if (bavail * bsize < LEAST_FREE_BYTES) throw new MeterheadError('disk-full', found);
      return found;
    },
  };
}

export function portCheck(setting: string, host: string, port: number): Check {
  return {
    name: setting,
    advice: `Stop what has the port, or change ${setting} or METERHEAD_HOST. If it is Meterhead, give --running.`,
    async run() {
      const server = createServer().listen(port, host);
      await once(server, 'listening');
      await once(server.close(), 'close');
      return `${host}:${port} is free`;
    },
  };
}
