import { useSyncExternalStore } from 'react';

// Session storage ends with the tab, and is sent nowhere by itself.
const KEY = 'meterhead.token';

interface Session {
  readonly token: string | null;
  /** Why the last session ended, unless the user ended it. */
  readonly notice?: string;
}

let session: Session = { token: sessionStorage.getItem(KEY) };
const listeners = new Set<() => void>();

function change(next: Session): void {
  session = next;
  if (next.token === null) sessionStorage.removeItem(KEY);
  else sessionStorage.setItem(KEY, next.token);
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export const currentToken = (): string | null => session.token;
export const signOut = (notice?: string): void => change({ token: null, notice });
export const useSession = (): Session => useSyncExternalStore(subscribe, () => session);

export function signIn(token: string): void {
  if (/^[!-~]+$/.test(token)) change({ token });
  else signOut('That is not a token: it has spaces or characters outside ASCII.');
}

/** A link may carry `#token=...`. A fragment reaches no server, and leaves the address at once. */
export function takeTokenFromLink(): void {
  const token = new URLSearchParams(location.hash.slice(1)).get('token');
  if (token === null) return;
  history.replaceState(history.state, '', location.pathname + location.search);
  signIn(token);
}
