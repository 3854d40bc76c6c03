import { createWriteStream, openAsBlob } from 'node:fs';
import { open, rename, rm } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { InputError } from '@meterhead/dlms';

const PROBLEMS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EACCES: 'permission denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'no such folder',
};

function explain(error: unknown, action: string): unknown {
  const problem = PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''];
  return problem ? new InputError('unusable-file', `Cannot ${action}: ${problem}.`) : error;
}

/** A file that the user named, read lazily. `-` is standard input. */
export async function openInput(file: string): Promise<Blob> {
  if (file === '-') return new Blob([await buffer(process.stdin)]);
  try {
    const handle = await open(file);
    try {
      // Pipes, such as <(command), have no size and can be read only once.
      if (!(await handle.stat()).isFile()) return new Blob([await handle.readFile()]);
    } finally {
      await handle.close();
    }
    return await openAsBlob(file);
  } catch (error) {
    throw explain(error, `read ${file}`);
  }
}

/** Writes aside and renames, so that no reader sees half a file. `-` is standard output. */
export async function writeWhole(
  file: string,
  content: Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>,
  mode = 0o666,
): Promise<void> {
  if (file === '-') return pipeline(content, process.stdout, { end: false });
  const aside = `${file}.${process.pid}.part`;
  try {
    await pipeline(content, createWriteStream(aside, { mode }));
    await rename(aside, file);
  } catch (error) {
    await rm(aside, { force: true });
    throw explain(error, `write ${file}`);
  }
}
