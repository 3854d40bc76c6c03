import { createHash, randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { exportJWK, generateKeyPair, SignJWT } from 'jose';

/** An OIDC issuer on loopback, with a discovery document, a JWKS and the code flow with PKCE. */
export async function startIssuer(audience = 'meterhead') {
  const { privateKey, publicKey } = await generateKeyPair('ES256');
  const keys = [{ ...(await exportJWK(publicKey)), kid: 'first' }];
  const challenges = new Map();

  function authorize(query, response) {
    const code = randomUUID();
    challenges.set(code, query.get('code_challenge'));
    const back = new URLSearchParams({ code, state: query.get('state') });
    response.writeHead(302, { location: `${query.get('redirect_uri')}?${back}` }).end();
  }

  async function exchange(request, response) {
    const form = new URLSearchParams(Buffer.concat(await request.toArray()).toString());
    const proof = createHash('sha256')
      .update(form.get('code_verifier') ?? '')
      .digest('base64url');
    if (challenges.get(form.get('code')) !== proof) return response.writeHead(400).end('{}');
    challenges.delete(form.get('code'));
    response.end(
      JSON.stringify({
        access_token: await issuer.sign(issuer.person),
        id_token: await issuer.sign({ ...issuer.person, aud: form.get('client_id') }),
        token_type: 'Bearer',
      }),
    );
  }

  const server = createServer((request, response) => {
    response
      .setHeader('access-control-allow-origin', '*')
      .setHeader('content-type', 'application/json');
    const { pathname, searchParams } = new URL(request.url, url);
    if (pathname === '/authorize') return authorize(searchParams, response);
    if (pathname === '/token') return exchange(request, response);
    const documents = {
      '/.well-known/openid-configuration': {
        issuer: issuer.url,
        jwks_uri: `${issuer.url}/keys`,
        authorization_endpoint: `${url}/authorize`,
        token_endpoint: `${url}/token`,
      },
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
    /** The claims of whoever signs in next. */
    person: {},
    env: { METERHEAD_OIDC_ISSUER: url, METERHEAD_OIDC_AUDIENCE: audience },
    sign: (claims, { key = privateKey, alg = 'ES256', kid = 'first' } = {}) =>
      new SignJWT({ iss: url, aud: audience, exp: Math.floor(Date.now() / 1000) + 600, ...claims })
        .setProtectedHeader({ alg, kid })
        .sign(key),
    close: () => server.close().closeAllConnections(),
  };
  return issuer;
}
