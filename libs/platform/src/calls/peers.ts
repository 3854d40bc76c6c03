import type { Call, ServiceName } from '@meterhead/contracts';
import { MeterheadError } from '@meterhead/dlms';
import { z } from 'zod';
import { UnavailableError } from '../errors.js';
import { pack, unpack } from '../packing.js';
import { defineSettings, SettingError, type Settings } from '../settings/settings.js';
import { currentTrace } from '../telemetry/tracing.js';
import { CALL_MEDIA_TYPE, outputOf, type CallReply } from './call-reply.js';
import { Credentials } from './credentials.js';

const CALL_TIMEOUT_MS = 60_000;
const TOO_LARGE = 413;

function byService(value: z.ZodType<string, string>): z.ZodType<Map<string, string>> {
  const pairs = z.array(z.tuple([z.string(), value], 'must be SERVICE=VALUE,SERVICE=VALUE'));
  return z
    .string()
    .optional()
    .transform((text): unknown => text?.split(',').map((pair) => pair.trim().split('=')) ?? [])
    .pipe(pairs)
    .transform((entries) => new Map(entries));
}

export const peerSettings = defineSettings({
  METERHEAD_SERVICE_URLS: byService(z.url({ protocol: /^https?$/ })).describe(
    'Where the services in other processes are, as `fleet=http://fleet:8080,...`.',
  ),
  METERHEAD_SERVICE_KEYS: byService(z.string()).describe(
    'The private key of each service in this process, from `meterhead service-keys`.',
  ),
  METERHEAD_SERVICE_PUBLIC_KEYS: byService(z.string()).describe(
    'The public keys of all services, from `meterhead service-keys`.',
  ),
});

/** The services in other processes. */
export class Peers {
  readonly credentials: Credentials;
  private readonly urls: ReadonlyMap<string, string>;

  constructor(settings: Settings, hosted: readonly ServiceName[]) {
    const values = settings.read(peerSettings);
    this.urls = values.METERHEAD_SERVICE_URLS;
    const keyless = hosted.find((name) => !values.METERHEAD_SERVICE_KEYS.has(name));
    if (this.urls.size > 0 && keyless) {
      const problem = `has no key for ${keyless}. Make keys with \`meterhead service-keys\`.`;
      throw new SettingError('METERHEAD_SERVICE_KEYS', problem);
    }
    this.credentials = new Credentials(
      values.METERHEAD_SERVICE_KEYS,
      values.METERHEAD_SERVICE_PUBLIC_KEYS,
    );
  }

  async call(
    caller: ServiceName,
    { service, name }: Call<unknown, unknown>,
    input: unknown,
  ): Promise<unknown> {
    const unavailable = (cause: unknown): UnavailableError =>
      new UnavailableError('service-unavailable', `The service ${service}`, cause);
    const url = this.urls.get(service);
    if (url === undefined) {
      throw unavailable('it is neither in this process nor in METERHEAD_SERVICE_URLS.');
    }
    const token = await this.credentials.sign(caller, service);
    const body = pack(input);
    const traceparent = currentTrace();
    let response: Response;
    let answer: ArrayBuffer;
    try {
      response = await fetch(new URL(`/internal/${service}/${name}`, url), {
        method: 'POST',
        headers: {
          authorization: `Bearer ${token}`,
          'content-type': CALL_MEDIA_TYPE,
          ...(traceparent && { traceparent }),
        },
        body,
        redirect: 'error',
        signal: AbortSignal.timeout(CALL_TIMEOUT_MS),
      });
      answer = await response.arrayBuffer();
    } catch (error) {
      throw unavailable((error as Error).cause ?? error);
    }
    if (response.status === TOO_LARGE) {
      const problem = `${body.length} bytes are too many for one call of ${service}/${name}.`;
      throw new MeterheadError('too-large', problem);
    }
    if (response.headers.get('content-type') !== CALL_MEDIA_TYPE) {
      throw unavailable(`${url} answered with status ${response.status}.`);
    }
    return outputOf(unpack(new Uint8Array(answer)) as CallReply);
  }
}
