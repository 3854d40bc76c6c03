// Makes a checkout runnable: installs the dependencies if any is missing or stale, and builds.
import { execSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

const root = new URL('..', import.meta.url);

function packagesIn(lockfile) {
  const url = new URL(lockfile, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, 'utf8')).packages : {};
}

const installed = packagesIn('node_modules/.package-lock.json');
const upToDate = Object.entries(packagesIn('package-lock.json')).every(
  ([path, wanted]) =>
    path === '' ||
    wanted.optional ||
    (installed[path] && installed[path].version === wanted.version),
);

if (!upToDate) {
  console.error('Installing dependencies. If SQLite has to be compiled, this takes a few minutes.');
  const env = { ...process.env, SKIP_METERHEAD_PREPARE: '1' };
  execSync('npm ci --include=dev --loglevel=error', { cwd: root, env, stdio: ['ignore', 2, 2] });
}

try {
  execSync('npm run --silent build', { cwd: root, stdio: 'pipe', encoding: 'utf8' });
} catch (failure) {
  console.error(failure.stdout, failure.stderr);
  process.exit(1);
}
