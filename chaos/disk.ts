import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const DISK_BYTES = 128 * 1024 * 1024;

/**
 * A data folder that can run out of room while the machine's disk does not: a small tmpfs or, where
 * we may not mount one, a limit on the size of the process's files.
 */
export function smallDisk() {
  const folder = mkdtempSync(join(tmpdir(), 'meterhead-disk-'));
  const options = ['-t', 'tmpfs', '-o', `size=${DISK_BYTES}`, 'tmpfs', folder];
  const mounted = spawnSync('mount', options).status === 0;
  const ballast = join(folder, 'ballast');
  const limitFiles = ({ pid, running }, size) =>
    running && execFileSync('prlimit', [`--pid=${pid}`, `--fsize=${size}:`]);

  function addBallast() {
    try {
      writeFileSync(ballast, Buffer.alloc(DISK_BYTES));
    } catch (error) {
      if (error.code !== 'ENOSPC') throw error;
    }
  }

  return {
    dataFolder: join(folder, 'data'),
    fill: (command) => (mounted ? addBallast() : limitFiles(command, 0)),
    free: (command) => (mounted ? rmSync(ballast) : limitFiles(command, 'unlimited')),
    remove() {
      if (mounted) execFileSync('umount', ['--lazy', folder]);
      rmSync(folder, { recursive: true });
    },
  };
}
