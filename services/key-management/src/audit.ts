import type { MeterClient, SecretKind } from '@meterhead/contracts';
import type { AuditEvent } from '@meterhead/platform';

/** Something that a session did with one of a meter's secrets. */
export function keyUse(
  action: string,
  { meterId, client, kind }: MeterClient & { kind?: SecretKind },
): AuditEvent {
  const details = { client, ...(kind && { kind }) };
  return { actor: 'service:connectivity', action: `keys.${action}`, meters: [meterId], details };
}
