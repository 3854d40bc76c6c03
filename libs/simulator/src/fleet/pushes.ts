import { concatBytes, encodeWrapper, InputError } from '@meterhead/dlms';
import { openChannel, parseLink, type NetworkLink } from '@meterhead/transport';
import type { VirtualMeter } from '../meter/meter.js';

export function parsePushTarget(text: string): NetworkLink {
  const link = parseLink(text);
  if (link.kind === 'tcp' || link.kind === 'udp') return link;
  throw new InputError('invalid-link', 'Pushes go to tcp://HOST:PORT or udp://HOST:PORT.');
}

export function framedPush(meter: VirtualMeter, apdus: readonly Uint8Array[]): Uint8Array {
  const source = meter.setup.family.logicalDevice ?? 1;
  return concatBytes(apdus.map((apdu) => encodeWrapper(source, meter.pushClient.sap, apdu)));
}

/** Sends one push in the wrapper, on a connection of its own as a meter does. */
export async function sendPush(
  target: NetworkLink,
  meter: VirtualMeter,
  apdus: readonly Uint8Array[],
): Promise<void> {
  const channel = await openChannel(target, { redialPauseMs: 0 });
  try {
    for (const apdu of apdus) await channel.write(framedPush(meter, [apdu]));
  } finally {
    await channel.close();
  }
}
