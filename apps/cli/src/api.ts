import { setTimeout as sleep } from 'node:timers/promises';
import { failureOf, InputError, MeterheadError } from '@meterhead/dlms';

export type Query = Readonly<Record<string, string | number | boolean | undefined>>;

export interface RequestOptions {
  readonly query?: Query;
  readonly headers?: Readonly<Record<string, string>>;
  /** Sent as JSON. */
  readonly body?: unknown;
  /** Sent as it is. */
  readonly upload?: { readonly type: string; readonly content: Blob };
}

interface Page<T> {
  readonly items: T[];
  readonly next: string | null;
}

const DEFAULT_URL = 'http://127.0.0.1:8080';
const PAGE_SIZE = 1000;
const BAD_INPUT_STATUSES = [400, 404, 413, 415, 422];

/** Builds a path in which each interpolated value stays one segment: path`/v1/meters/${id}`. */
export function path(parts: TemplateStringsArray, ...values: string[]): string {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

const PATIENCE_SECONDS = 60;

/** Repeats a request while the head-end is restarting, so that a long wait outlasts that. */
export async function patiently<T>(request: () => Promise<T>): Promise<T> {
  for (let second = 0; ; second++) {
    try {
      return await request();
    } catch (error) {
      if (!failureOf(error).retryable || second === PATIENCE_SECONDS) throw error;
      await sleep(1000);
    }
  }
}

/** A client of a running head-end's public API. */
export class Api {
  constructor(
    private readonly url: string,
    private readonly token: string,
  ) {}

  static fromEnvironment(): Api {
    const { METERHEAD_URL: url = DEFAULT_URL, METERHEAD_TOKEN: token } = process.env;
    if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
      throw new InputError('invalid-url', `METERHEAD_URL must be a URL such as ${DEFAULT_URL}.`);
    }
    if (!token) {
      const advice = 'Set METERHEAD_TOKEN to an API token. `meterhead up` says where the first is.';
      throw new InputError('missing-token', advice);
    }
    return new Api(url.replace(/\/+$/, ''), token.trim());
  }

  get<T>(route: string, query?: Query): Promise<T> {
    return this.json('GET', route, { query });
  }

  post<T>(route: string, body: unknown = {}): Promise<T> {
    return this.json('POST', route, { body });
  }

  /** Every item of a paged listing. */
  async *list<T>(route: string, query: Query = {}): AsyncGenerator<T> {
    let after: string | undefined;
    do {
      const page = await this.get<Page<T>>(route, { limit: PAGE_SIZE, ...query, after });
      yield* page.items;
      after = page.next ?? undefined;
    } while (after !== undefined);
  }

  async json<T>(method: string, route: string, options?: RequestOptions): Promise<T> {
    const text = await (await this.request(method, route, options)).text();
    return (text === '' ? undefined : JSON.parse(text)) as T;
  }

  /** A successful response, its body still unread. */
  async request(method: string, route: string, options: RequestOptions = {}): Promise<Response> {
    const { query = {}, body, upload } = options;
    const url = new URL(this.url + route);
    for (const [name, value] of Object.entries(query)) {
      if (value !== undefined) url.searchParams.set(name, String(value));
    }
    const headers = new Headers({ ...options.headers, authorization: `Bearer ${this.token}` });
    if (upload ?? body !== undefined)
      headers.set('content-type', upload?.type ?? 'application/json');

    const response = await fetch(url, {
      method,
      headers,
      body: upload?.content ?? JSON.stringify(body),
    }).catch((cause: unknown) => {
      const advice = `No head-end answers at ${this.url}. Start one, or set METERHEAD_URL.`;
      throw new MeterheadError('head-end-unreachable', advice, { retryable: true, cause });
    });
    if (!response.ok) throw await errorFrom(response);
    return response;
  }
}

async function errorFrom(response: Response): Promise<MeterheadError> {
  const { status } = response;
  const reply = (await response.json().catch(() => null)) as {
    error?: { code?: string; message?: string };
  } | null;
  const { code = 'http-error', message = `The head-end answered ${status}.` } = reply?.error ?? {};
  return BAD_INPUT_STATUSES.includes(status)
    ? new InputError(code, message)
    : new MeterheadError(code, message, { retryable: status >= 502 });
}
