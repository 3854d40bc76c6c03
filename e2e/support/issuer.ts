import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

/** An OIDC issuer on loopback, with a discovery document and a JWKS. */
export async function startIssuer(audience = 'meterhead') {
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'first' }];
  const server = createServer((request, response) => {
    const documents = {
      '/.well-known/openid-configuration': { issuer: issuer.url, jwks_uri: `${issuer.url}/keys` },
      '/keys': { keys },
    };
    const document = issuer.down ? undefined : documents[request.url];
    response.writeHead(document ? 200 : 503).end(JSON.stringify(document));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `http://127.0.0.1:${server.address().port}`;
  const issuer = {
    url,
    down: false,
    env: { METERHEAD_OIDC_ISSUER: url, METERHEAD_OIDC_AUDIENCE: audience },
    sign: (claims, { key = privateKey, alg = 'ES256', kid = 'first' } = {}) =>
      new SignJWT({ iss: url, aud: audience, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
        .setProtectedHeader({ alg, kid })
        .sign(key),
    close: () => server.close().closeAllConnections(),
  };
  return issuer;
}
