import { Server, type CustomTransportStrategy } from '@nestjs/microservices';
import { lastValueFrom } from 'rxjs';
import type { Bus, Subscriber } from './bus.js';
import type { Consumption } from './consume.js';
import { Delivery, type DeliveryContext } from './delivery.js';

/** The transport strategy that subscribes every `@Consume` method to the Bus, Kafka or SQLite. */
export class BusServer extends Server implements CustomTransportStrategy {
  override readonly propagatesEventHandlerErrors = true;
  private readonly subscribers: Subscriber[] = [];

  constructor(
    private readonly bus: Bus,
    private readonly context: DeliveryContext,
    private readonly serviceOf: (controller: object) => string,
  ) {
    super();
  }

  listen(ready: () => void): void {
    for (const method of this.getHandlers().values()) {
      const { topic, controller, handler } = method.extras as Consumption;
      const group = `${this.serviceOf(controller)}.${handler}`;
      const delivery = new Delivery(this.context, topic, group, async (messages) => {
        const outcome = this.transformToObservable<unknown>(method(messages));
        await lastValueFrom(outcome, { defaultValue: undefined });
      });
      const handle = delivery.deliver.bind(delivery);
      this.subscribers.push(this.bus.subscribe({ topic, group, handle }));
    }
    ready();
  }

  async close(): Promise<void> {
    await Promise.all(this.subscribers.splice(0).map((subscriber) => subscriber.stop()));
  }

  /** The adapters log their own state, so there are no events to listen to. */
  on(): this {
    return this;
  }

  unwrap(): never {
    throw new TypeError('Inject Bus instead of unwrapping the transport.');
  }
}
