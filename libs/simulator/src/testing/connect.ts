import { associate, fromHex, localSigner, openLink } from '@meterhead/dlms';
import { nodeCrypto, openChannel, parseLink } from '@meterhead/transport';

export const CLIENT_TITLE = fromHex('4D48440000000001');

/** Counters that only rise across a test file, as a head-end's do. */
let lastCounter = 0;

/** Associates over a real socket, with nothing but a row of the fleet's inventory. */
export async function connect(row, options = {}) {
  const { client = 1, authentication = 'hls-gmac', suite = 0, timeoutMs = 10_000 } = options;
  const link = { ...parseLink(row.link), timeoutMs };
  const channel = await openChannel(link);
  const bytes = (column) => row[column] && fromHex(row[column]);
  const counter = options.counter ?? { next: () => ++lastCounter };
  const keys = { ek: bytes('ek'), ak: bytes('ak') };
  const credentials = {
    authentication,
    clientTitle: CLIENT_TITLE,
    secret: row.password ? new TextEncoder().encode(row.password) : bytes('hls_secret'),
    signer: row.signing_key && localSigner(nodeCrypto, bytes('signing_key')),
    serverPublicKey: bytes('public_key'),
    security: row.ek && { suite, policy: 'authenticated-encrypted', counter, ...keys },
  };
  try {
    const apdus = await openLink(channel, {
      framing: 'wrapper',
      server: 1,
      client,
      ...link.address,
    });
    return await associate(apdus, { crypto: nodeCrypto, ...(client !== 16 && credentials) });
  } catch (error) {
    await channel.close();
    throw error;
  }
}
