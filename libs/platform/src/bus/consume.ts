import type { Topic } from '@meterhead/contracts';
import { applyDecorators, Catch, UseFilters, type RpcExceptionFilter } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { throwError, type Observable } from 'rxjs';

export interface Consumption {
  readonly topic: Topic<unknown>;
  readonly controller: object;
  /** Such as `Results.record`. With the service's name, it names the consumer group. */
  readonly handler: string;
}

/** Nest would replace the error with "Internal server error", and lose whether to retry. */
@Catch()
class KeepError implements RpcExceptionFilter {
  catch(error: unknown): Observable<never> {
    return throwError(() => error);
  }
}

let handlers = 0;

/**
 * Gives a controller's method the topic's messages in batches. A batch is committed when the
 * method resolves. Messages may come more than once, so the method must be idempotent.
 */
export function Consume<T>(topic: Topic<T>) {
  return <Method extends (messages: T[]) => Promise<void> | void>(
    target: object,
    method: string,
    descriptor: TypedPropertyDescriptor<Method>,
  ): void => {
    const controller = target.constructor;
    const consumption: Consumption = { topic, controller, handler: `${controller.name}.${method}` };
    // Nest chains handlers that share a pattern, and each of ours has its own group.
    const pattern = `${topic.name}#${handlers++}`;
    const decorate = applyDecorators(
      EventPattern(pattern, consumption) as MethodDecorator,
      UseFilters(new KeepError()),
    );
    decorate(target, method, descriptor);
  };
}
