import type { MeterRecord } from '@meterhead/contracts';
import type { SettingsOf } from '@meterhead/platform';
import type { Link } from '@meterhead/transport';
import type { connectivitySettings } from '../settings.js';

/** Something that meters share and that takes only so many sessions: a port, a gateway, a cell. */
export interface Resource {
  readonly id: string;
  readonly limit: number;
  /** How many may start in a second, if that is limited too. */
  readonly perSecond?: number;
}

export const portResourceId = (endpoint: string): string => `port ${endpoint}`;

/** What a session with a meter takes a place on, the widest first. */
export function resourcesOf(
  { cell }: MeterRecord,
  link: Link,
  config: SettingsOf<typeof connectivitySettings>,
): Resource[] {
  const perSecond = config.METERHEAD_CELL_CONNECTS_PER_SECOND;
  const resources: Resource[] = [];
  if (cell !== null) {
    resources.push({ id: `cell ${cell}`, limit: config.METERHEAD_CELL_SESSIONS, perSecond });
  }
  if (link.kind === 'mqtt') {
    const limit = config.METERHEAD_GATEWAY_SESSIONS;
    resources.push({ id: `gateway ${link.gateway}`, limit, perSecond });
  }
  const hasOwnModem = link.kind === 'inbound' && link.modemId === undefined;
  if (!hasOwnModem) resources.push({ id: portResourceId(link.endpoint), limit: link.sessions });
  return resources;
}
