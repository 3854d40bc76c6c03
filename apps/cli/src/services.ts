import { InputError } from '@meterhead/dlms';
import type { Service } from '@meterhead/platform';

/** The one list of services. A process loads only those that it runs. */
export const serviceLoaders: Readonly<Record<string, () => Promise<{ service: Service }>>> = {
  fleet: () => import('@meterhead/fleet'),
  connectivity: () => import('@meterhead/connectivity'),
  'push-ingestion': () => import('@meterhead/push-ingestion'),
  'key-management': () => import('@meterhead/key-management'),
  firmware: () => import('@meterhead/firmware'),
  'mdm-export': () => import('@meterhead/mdm-export'),
};

/** The named services, or all of them if none is named. */
export async function loadServices(names: readonly string[] = []): Promise<Service[]> {
  const known = Object.keys(serviceLoaders);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) {
    const problem = `There is no service "${unknown}". Choose from: ${known.join(', ')}.`;
    throw new InputError('unknown-service', problem);
  }
  const wanted = Object.entries(serviceLoaders).filter(
    ([name]) => names.length === 0 || names.includes(name),
  );
  return Promise.all(wanted.map(async ([, load]) => (await load()).service));
}
