import { createContext, use } from 'react';
import { rolesOfRoute } from '../api/generated/access';
import type { Got } from '../api/types';

export type Identity = Got<'/v1/me'>;
export type Route = keyof typeof rolesOfRoute;

export const IdentityContext = createContext<Identity | null>(null);

/** Whether the user's role may use a route. This only hides things; the API enforces it. */
export function useMay(): (route: Route) => boolean {
  const identity = use(IdentityContext);
  return (route) => identity !== null && rolesOfRoute[route].includes(identity.role);
}
