import { randomUUID } from 'node:crypto';
import { lstat, mkdir, open, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '@meterhead/dlms';
import { filesOf, type Parcel } from './destination.js';

/** Makes the folder step by step, so that no link on the way leads out of the root. */
export async function folderWithin(root: string, path: string): Promise<string> {
  let folder = root;
  await mkdir(root, { recursive: true });
  for (const name of path.split('/')) {
    folder = join(folder, name);
    const found = await lstat(folder).catch(() => undefined);
    if (!found) await mkdir(folder, { recursive: true });
    else if (!found.isDirectory()) {
      throw new InputError(
        'destination-not-allowed',
        `"${name}" is a link or a file, not a folder.`,
      );
    }
  }
  return folder;
}

export async function writeToFolder(folder: string, parcel: Parcel): Promise<void> {
  for (const [name, content] of filesOf(parcel)) {
    const aside = join(folder, `.${randomUUID()}.part`);
    try {
      await writeFile(aside, content, { flush: true });
      await rename(aside, join(folder, name));
    } finally {
      await rm(aside, { force: true });
    }
  }
  // Until the folder is flushed a power cut can undo the renames. Windows cannot flush one.
  if (process.platform === 'win32') return;
  const handle = await open(folder);
  await handle.sync().finally(() => handle.close());
}
