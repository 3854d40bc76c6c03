import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import ssh2 from 'ssh2';

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/** A webhook receiver. Replace `answer`, which gives a status or, to hang, nothing. */
export async function startReceiver() {
  const answer: (request, response) => unknown = () => 200;
  const receiver = { requests: [], answer };
  const server = createServer(async (incoming, response) => {
    const body = await buffer(incoming).catch(() => undefined);
    if (!body) return;
    const request = { path: incoming.url, headers: incoming.headers, body: body.toString() };
    receiver.requests.push(request);
    const status = await receiver.answer(request, response);
    if (typeof status === 'number') response.writeHead(status).end();
  });
  const port = await listening(server);
  return Object.assign(receiver, {
    port,
    url: `http://127.0.0.1:${port}`,
    at: (path) => receiver.requests.filter((request) => request.path === path),
    close: () => server.close().closeAllConnections(),
  });
}

/** An SFTP server that keeps its files in `files`, and in `written` the names opened for writing. */
export async function startSftpServer(password) {
  const { OK, NO_SUCH_FILE, FAILURE } = ssh2.utils.sftp.STATUS_CODE;
  const pair = ssh2.utils.generateKeyPairSync('ecdsa', { bits: 256 });
  const state = { files: new Map(), written: [], logins: 0 };

  function serve(sftp) {
    const { files, written } = state;
    sftp.on('OPEN', (id, name) => {
      files.set(name, Buffer.alloc(0));
      written.push(name);
      sftp.handle(id, Buffer.from(name));
    });
    sftp.on('WRITE', (id, handle, offset, data) => {
      const name = handle.toString();
      files.set(name, Buffer.concat([files.get(name).subarray(0, offset), data]));
      sftp.status(id, OK);
    });
    sftp.on('CLOSE', (id) => sftp.status(id, OK));
    sftp.on('STAT', (id, name) =>
      files.has(name) ? sftp.attrs(id, {}) : sftp.status(id, NO_SUCH_FILE),
    );
    sftp.on('RENAME', (id, from, to) => {
      if (files.has(to)) return sftp.status(id, FAILURE);
      files.set(to, files.get(from)).delete(from);
      sftp.status(id, OK);
    });
  }

  const server = new ssh2.Server({ hostKeys: [pair.private] }, (client) => {
    client.on('error', () => client.end());
    client.on('authentication', (attempt) => {
      state.logins++;
      if (attempt.method === 'password' && attempt.password === password) attempt.accept();
      else attempt.reject(['password']);
    });
    client.on('session', (accept) => accept().on('sftp', (acceptSftp) => serve(acceptSftp())));
  });
  const port = await listening(server);
  const digest = createHash('sha256').update(pair.public.split(' ')[1], 'base64').digest('base64');
  return Object.assign(state, {
    port,
    hostKey: `SHA256:${digest.slice(0, 43)}`,
    close: () => server.close(),
  });
}
