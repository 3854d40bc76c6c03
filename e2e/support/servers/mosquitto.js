import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serverContainer, usesDocker } from './container.js';
import { freePort, LOOPBACK, scratchFolder, serverProcess } from './process.js';

/** Debian puts it outside an ordinary user's PATH. */
const DEBIAN_PATH = '/usr/sbin/mosquitto';

export async function startMosquitto() {
  const port = await freePort();
  if (await usesDocker()) {
    const command = ['mosquitto', '-c', '/mosquitto-no-auth.conf'];
    return serverContainer({
      image: 'eclipse-mosquitto:2',
      ports: [{ host: port, container: 1883 }],
      command,
    });
  }
  const folder = scratchFolder('mosquitto');
  const file = join(folder, 'mosquitto.conf');
  writeFileSync(file, `listener ${port} ${LOOPBACK}\nallow_anonymous true\n`);
  const command = existsSync(DEBIAN_PATH) ? DEBIAN_PATH : 'mosquitto';
  return serverProcess({ folder, port, command, args: ['-c', file] });
}
