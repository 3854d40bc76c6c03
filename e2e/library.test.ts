import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { startFleet } from '@meterhead/simulator';

const root = fileURLToPath(new URL('..', import.meta.url));

test('the example in the protocol manual reads a meter', async () => {
  const [, example] = /```js\n(.*?)```/s.exec(readFileSync(`${root}docs/protocol.md`, 'utf8'));
  const fleet = await startFleet({ clock: { now: () => Date.parse('2026-01-15T12:00:00Z') } });
  try {
    const [{ link, ek, ak }] = fleet.inventory();
    const env = { LINK: link, EK: ek, AK: ak, COUNTER: '1' };
    const command = ['--input-type=module', '--eval', example];
    const { stdout } = await promisify(execFile)(process.execPath, command, { cwd: root, env });
    const energy = fleet.meters[0].registersAt().find(({ obis }) => obis === '1-0:1.8.0.255');
    expect(stdout.trim()).toBe(energy.value);
  } finally {
    await fleet.close();
  }
});
