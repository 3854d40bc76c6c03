import type { Call, ServiceName } from '@meterhead/contracts';
import { ForbiddenError } from '../auth/errors.js';
import { UnavailableError } from '../errors.js';
import type { Peers } from './peers.js';

type AnyCall = Call<unknown, unknown>;
type Handler = (input: unknown) => unknown;

const served = new WeakMap<object, Map<AnyCall, string>>();

/** Makes a controller's method the answer to an internal call. */
export function Serves<Input, Output>(call: Call<Input, Output>) {
  return <Method extends (input: Input) => Promise<Output> | Output>(
    target: object,
    method: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): TypedPropertyDescriptor<Method> => {
    const methods = served.get(target.constructor) ?? new Map<AnyCall, string>();
    served.set(target.constructor, methods.set(call, method));
    return descriptor;
  };
}

/** Internal calls: direct within a process, and authenticated HTTP between processes. */
export class Calls {
  private readonly handlers = new Map<string, { call: AnyCall; handler: Handler }>();

  constructor(
    private readonly hosted: readonly ServiceName[],
    private readonly peers: Peers,
  ) {}

  /** A service that cannot be reached gives a retryable error. It may have acted all the same. */
  async invoke<Input, Output>(call: Call<Input, Output>, input: Input): Promise<Output> {
    // Services in one process share its memory, so the process is what holds an identity.
    const caller = call.callers.find((name) => this.hosted.includes(name));
    if (!caller) throw forbidden(call, this.hosted.join(', '));
    const output = this.hosted.includes(call.service)
      ? this.handlerFor(caller, call.service, call.name)(input)
      : this.peers.call(caller, call, input);
    return (await output) as Output;
  }

  serve(controller: object): void {
    for (const [call, method] of served.get(controller.constructor) ?? []) {
      const handler = (Reflect.get(controller, method) as Handler).bind(controller);
      this.handlers.set(`${call.service}/${call.name}`, { call, handler });
    }
  }

  handlerFor(caller: string, service: string, name: string): Handler {
    const found = this.handlers.get(`${service}/${name}`);
    if (!found) {
      // During an upgrade, another replica may already know the call.
      const reason = 'this process does not serve it. Check METERHEAD_SERVICE_URLS.';
      throw new UnavailableError('unknown-call', `The call ${service}/${name}`, reason);
    }
    if (!found.call.callers.some((allowed) => allowed === caller))
      throw forbidden(found.call, caller);
    return found.handler;
  }
}

function forbidden({ service, name }: AnyCall, caller: string): ForbiddenError {
  return new ForbiddenError('forbidden', `${caller} may not call ${service}/${name}.`);
}
