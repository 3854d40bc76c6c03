import { createHash, randomUUID } from 'node:crypto';
import { posix } from 'node:path';
import { promisify } from 'node:util';
import type { SFTPWrapper } from 'ssh2';
import { DeliveryError, filesOf, type Parcel, type Sftp } from './destination.js';

const fingerprintOf = (key: Buffer): string =>
  `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;

/** @param login Its secret is a private key or a password. */
export async function uploadBySftp(
  { url, hostKey }: Sftp,
  { address, port, secret }: { address: string; port: number; secret: string },
  parcel: Parcel,
  signal: AbortSignal,
): Promise<void> {
  const { Client } = (await import('ssh2')).default;
  const { username, pathname, host } = new URL(url);
  const client = new Client();
  let abort = (): void => undefined;
  try {
    signal.throwIfAborted();
    await new Promise<void>((resolve, reject) => {
      abort = () => reject(signal.reason as Error);
      signal.addEventListener('abort', abort);
      client.on('error', reject).on('close', () => reject(new Error('The server hung up.')));
      client.on('ready', () => {
        promisify(client.sftp.bind(client))()
          .then((sftp) => putFiles(sftp.on('error', reject), decodeURIComponent(pathname), parcel))
          .then(resolve, reject);
      });
      client.connect({
        host: address,
        port,
        username: decodeURIComponent(username),
        ...(secret.includes('PRIVATE KEY') ? { privateKey: secret } : { password: secret }),
        hostVerifier(key: Buffer) {
          const shown = fingerprintOf(key);
          if (shown === hostKey) return true;
          reject(new DeliveryError('wrong-host-key', `${host} has the host key ${shown}.`));
          return false;
        },
      });
    });
  } finally {
    signal.removeEventListener('abort', abort);
    client.end().destroy();
  }
}

async function putFiles(sftp: SFTPWrapper, folder: string, parcel: Parcel): Promise<void> {
  const write = promisify<string, Buffer>(sftp.writeFile.bind(sftp));
  const rename = promisify(sftp.rename.bind(sftp));
  for (const [name, content] of filesOf(parcel)) {
    const target = posix.join(folder, name);
    // SFTP's rename does not overwrite. A file that is there came whole, from an earlier attempt.
    if (await new Promise((resolve) => sftp.exists(target, resolve))) continue;
    const aside = posix.join(folder, `.${randomUUID()}.part`);
    await write(aside, content);
    await rename(aside, target);
  }
}
