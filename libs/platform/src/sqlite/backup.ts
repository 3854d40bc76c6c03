import { randomUUID } from 'node:crypto';
import {
  copyFile,
  link,
  mkdir,
  open,
  readdir,
  readFile,
  rename,
  rm,
  writeFile,
} from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { failureOf, InputError, MeterheadError } from '@meterhead/dlms';
import Sqlite from 'better-sqlite3';
import { createLogger } from '../logger.js';
import type { Restoration, Service } from '../start/service.js';
import { openEmbedded } from './embedded.js';

const DATABASE = 'meterhead.db';
const ROOT_KEY = 'root-key';
const PRIVATE = { mode: 0o600, flush: true };

export interface Backup {
  readonly takenAt: number;
  readonly hasRootKey: boolean;
}

/** Copies the database as of one moment, while a head-end may be running on it. */
export async function backUp(folder: string, file: string, withRootKey: boolean): Promise<Backup> {
  const aside = `${file}.${randomUUID()}.part`;
  const takenAt = Date.now();
  try {
    const rootKey = withRootKey ? await readFile(join(folder, ROOT_KEY), 'utf8') : null;
    await writeFile(aside, '', PRIVATE);
    withDatabase(join(folder, DATABASE), true, (source) =>
      source.prepare('VACUUM INTO ?').run(aside),
    );
    withDatabase(aside, false, (copy) => {
      copy.exec('CREATE TABLE backup (takenAt INTEGER NOT NULL, rootKey TEXT)');
      copy.prepare('INSERT INTO backup VALUES (?, ?)').run(takenAt, rootKey);
    });
    await flush(aside);
    // Unlike a rename, a link never replaces a file, which might be the database itself.
    await link(aside, file);
    return { takenAt, hasRootKey: withRootKey };
  } catch (error) {
    const problem = `Cannot back up ${resolve(folder)} to ${file}: ${failureOf(error).message}`;
    throw new InputError('backup-failed', problem);
  } finally {
    await rm(aside, { force: true });
  }
}

/** The database appears in the folder only once every service has made it safe to run on. */
export async function restore(
  file: string,
  folder: string,
  services: readonly Service[],
  options: Omit<Restoration, 'takenAt'>,
): Promise<Backup> {
  const { takenAt, rootKey } = readBackup(file);
  await mkdir(folder, { recursive: true, mode: 0o700 });
  if ((await readdir(folder)).some((name) => name.startsWith(DATABASE))) {
    const problem = `${resolve(folder)} already holds a database. Restore into another folder.`;
    throw new InputError('data-folder-in-use', problem);
  }

  const workshop = join(folder, `.restore-${randomUUID()}`);
  try {
    await mkdir(workshop, { mode: 0o700 });
    const copy = join(workshop, DATABASE);
    await copyFile(file, copy);
    withDatabase(copy, false, (database) =>
      database.exec('PRAGMA secure_delete = ON; DROP TABLE backup'),
    );
    const collections = services.flatMap((service) => service.collections);
    const backend = openEmbedded(workshop, collections, createLogger('warn'));
    try {
      for (const service of services)
        await service.afterRestore?.(backend.store, { ...options, takenAt });
    } finally {
      await backend.close();
    }
    if (rootKey !== null) await keepRootKey(join(folder, ROOT_KEY), rootKey);
    await flush(copy);
    await rename(copy, join(folder, DATABASE));
    return { takenAt, hasRootKey: rootKey !== null };
  } finally {
    await rm(workshop, { recursive: true, force: true });
  }
}

async function keepRootKey(file: string, rootKey: string): Promise<void> {
  const present = await readFile(file, 'utf8').catch(() => undefined);
  if (present === undefined) await writeFile(file, rootKey, PRIVATE);
  else if (present.trim() !== rootKey.trim()) {
    throw new InputError('data-folder-in-use', `${file} is another root key than the backup's.`);
  }
}

function readBackup(file: string): { takenAt: number; rootKey: string | null } {
  try {
    return withDatabase(file, true, (database) => {
      const soundness = database.pragma('quick_check', { simple: true });
      const about = database
        .prepare<[], ReturnType<typeof readBackup>>('SELECT * FROM backup')
        .get();
      if (soundness === 'ok' && about) return about;
      throw new MeterheadError('backup-damaged', 'it is damaged');
    });
  } catch (error) {
    const problem = `Cannot use ${file} as a file of \`meterhead backup\`: ${failureOf(error).message}`;
    throw new InputError('not-a-backup', problem);
  }
}

function withDatabase<T>(
  file: string,
  readonly: boolean,
  work: (database: Sqlite.Database) => T,
): T {
  const database = new Sqlite(file, { readonly, fileMustExist: true });
  try {
    return work(database);
  } finally {
    database.close();
  }
}

async function flush(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}
