import { spawnSync } from 'node:child_process';

test('docs/configuration.md lists the settings as the code defines them', () => {
  const root = new URL('..', import.meta.url);
  const check = spawnSync(process.execPath, ['scripts/settings.js', '--check'], {
    cwd: root,
    encoding: 'utf8',
  });
  expect([check.stderr, check.status]).toEqual(['', 0]);
});
