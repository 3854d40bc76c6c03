import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { networkInterfaces } from 'node:os';
import { createServer as createTlsServer } from 'node:tls';
import { Inbox, openChannel, parseLink } from './index.js';
import { loopbackCertificate } from './testing/certificate.js';
import { echoMeter, expectEcho } from './testing/echo-meter.js';

const hasIpv6 = Object.values(networkInterfaces())
  .flat()
  .some(({ address }) => address === '::1');
const servers = [];
afterEach(() => servers.splice(0).forEach((server) => server.close()));

const serveEcho = (socket) =>
  socket.on(
    'data',
    echoMeter((frame) => socket.write(frame)),
  );

async function listen(server, host = '127.0.0.1') {
  servers.push(server);
  await once(server.listen(0, host), 'listening');
  return server.address().port;
}

async function expectEchoAt(text, options) {
  const link = parseLink(text);
  await expectEcho(await openChannel(link, options), link);
}

test.each(['wrapper', 'hdlc'])('TCP and UDP carry %s', async (framing) => {
  await expectEchoAt(`tcp://127.0.0.1:${await listen(createServer(serveEcho))}?framing=${framing}`);

  const udp = createSocket('udp4');
  servers.push(udp);
  let peer;
  const meter = echoMeter((frame) => udp.send(frame, peer.port, peer.address));
  udp.on('message', (datagram, sender) => ((peer = sender), meter(datagram)));
  await once(udp.bind(0, '127.0.0.1'), 'listening');
  await expectEchoAt(`udp://127.0.0.1:${udp.address().port}?framing=${framing}`);
});

(hasIpv6 ? test : test.skip)('TCP works over IPv6', async () => {
  await expectEchoAt(`tcp://[::1]:${await listen(createServer(serveEcho), '::1')}`);
});

test('TLS accepts only a trusted certificate', async () => {
  const identity = await loopbackCertificate();
  const text = `tls://127.0.0.1:${await listen(createTlsServer(identity, serveEcho))}`;
  await expect(expectEchoAt(text)).rejects.toMatchObject({
    code: 'link-untrusted',
    retryable: false,
  });
  await expectEchoAt(text, { tls: { ca: identity.cert } });
});

test('silence, a hang-up and a refusal are told apart', async () => {
  const server = createServer((socket) => socket.on('data', () => socket.end('bye')));
  const port = await listen(server);
  const silent = await openChannel(parseLink(`tcp://127.0.0.1:${port}?timeout=300ms`));
  await expect(silent.read()).rejects.toMatchObject({ code: 'link-timeout', retryable: true });
  await silent.close();

  const link = parseLink(`tcp://127.0.0.1:${port}?sessions=2`);
  const channel = await openChannel(link);
  await channel.write(Uint8Array.of(1));
  expect(String(await channel.read())).toBe('bye');
  await expect(channel.read()).rejects.toMatchObject({ code: 'link-closed' });
  await channel.close();
  await once(server.close(), 'close');
  await expect(openChannel(link)).rejects.toMatchObject({ code: 'link-refused' });
});

test('L1: a call ends with FIN even with bytes unread, and the next waits for the modem', async () => {
  const seen = [];
  let hungUpAt;
  const modem = createServer((socket) => {
    seen.push(performance.now() - hungUpAt < 90 ? 'too soon' : 'call');
    socket
      .on('error', () => seen.push('reset'))
      .resume()
      .write('unread');
    socket.on('end', () => ((hungUpAt = performance.now()), seen.push('fin')));
  });
  const link = parseLink(`tcp://127.0.0.1:${await listen(modem)}`);
  for (let call = 0; call < 2; call++)
    await (await openChannel(link, { redialPauseMs: 100 })).close();
  expect(seen).toEqual(['call', 'fin', 'call', 'fin']);
});

test('a flood that nobody reads fails the channel at its limit', async () => {
  const inbox = new Inbox('the meter', 1000);
  for (let i = 0; i < 3; i++) inbox.put(new Uint8Array(500_000));
  expect(inbox.drain()).toHaveLength(2);
  await expect(inbox.read()).rejects.toMatchObject({ code: 'link-overflow' });
});
