import type { OidcClient } from 'oidc-client-ts';

export const CALLBACK_PATH = '/signed-in';

export interface Provider {
  readonly issuer: string;
  readonly clientId: string;
  readonly scope: string;
}

const BASE = import.meta.env.BASE_URL;

export async function findProvider(): Promise<Provider | null> {
  const response = await fetch(`${BASE}config.json`);
  return ((await response.json()) as { signIn: Provider | null }).signIn;
}

async function clientOf({ issuer, clientId, scope }: Provider): Promise<OidcClient> {
  const { OidcClient, WebStorageStateStore } = await import('oidc-client-ts');
  return new OidcClient({
    authority: issuer,
    client_id: clientId,
    scope,
    redirect_uri: location.origin + BASE + CALLBACK_PATH.slice(1),
    stateStore: new WebStorageStateStore({ store: sessionStorage }),
  });
}

/** Begins the authorization code flow with PKCE. */
export async function leaveForProvider(provider: Provider, returnTo: string): Promise<void> {
  const { url } = await (await clientOf(provider)).createSigninRequest({ state: returnTo });
  location.assign(url);
}

export async function returnFromProvider(): Promise<{ token: string; returnTo: string }> {
  const provider = await findProvider();
  if (!provider) throw new Error('This head-end has no identity provider.');
  const response = await (await clientOf(provider)).processSigninResponse(location.href);
  const { access_token: token, userState } = response;
  return { token, returnTo: typeof userState === 'string' ? userState : '/' };
}
