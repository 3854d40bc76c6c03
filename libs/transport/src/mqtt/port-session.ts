import { LinkError, type ByteChannel } from '@meterhead/dlms';
import { randomInt } from 'node:crypto';
import { withDeadline } from '../deadline.js';
import { Inbox } from '../inbox.js';
import type { MqttLink } from '../link.js';
import { BRIDGE_TYPES, encodeBridgeMessage, type BridgeMessage } from './envelopes.js';

export interface SessionHost {
  publish(payload: Buffer | string): Promise<void>;
  /** Frees the port for the next session. */
  release(): void;
}

const MESSAGE_IDS = 0x10000;

/** One session on a gateway's port, in the raw envelope: the payload is the bytes. */
export class PortSession implements ByteChannel {
  readonly inbox: Inbox;

  constructor(
    readonly link: MqttLink,
    protected readonly host: SessionHost,
  ) {
    this.inbox = new Inbox(link.endpoint, link.timeoutMs);
  }

  open(): Promise<void> {
    return Promise.resolve();
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.inbox.assertOpen();
    await this.host.publish(Buffer.from(bytes));
  }

  read(): Promise<Uint8Array> {
    return this.inbox.read();
  }

  close(): Promise<void> {
    this.inbox.close();
    this.host.release();
    return Promise.resolve();
  }
}

/** The same through a Gurux bridge, which opens and closes its port on request. */
export class BridgeSession extends PortSession {
  private id = randomInt(MESSAGE_IDS);
  private answered: (() => void) | undefined;

  constructor(
    link: MqttLink,
    host: SessionHost,
    private readonly replyTopic: string,
  ) {
    super(link, host);
  }

  override async open(): Promise<void> {
    const answer = new Promise<void>((resolve) => (this.answered = resolve));
    await this.request(BRIDGE_TYPES.open);
    await withDeadline(answer, this.link.timeoutMs, `${this.link.endpoint} did not open its port`);
    this.inbox.assertOpen();
  }

  override async write(bytes: Uint8Array): Promise<void> {
    this.inbox.assertOpen();
    await this.request(BRIDGE_TYPES.send, bytes);
  }

  override async close(): Promise<void> {
    await this.request(BRIDGE_TYPES.close).catch(() => undefined);
    await super.close();
  }

  /** A reply echoes the id of the latest request. One with an older id is stale. */
  deliver({ id, type, frame, exception }: BridgeMessage): void {
    if (id !== this.id) return;
    if (type === BRIDGE_TYPES.exception) {
      const message = `${this.link.endpoint} reports: ${exception?.slice(0, 200) ?? 'a failure'}`;
      this.inbox.fail(new LinkError('gateway-error', message));
    } else if (frame) {
      this.inbox.put(frame);
    }
    this.answered?.();
  }

  private request(type: number, frame?: Uint8Array): Promise<void> {
    this.id = (this.id + 1) % MESSAGE_IDS;
    const message = { id: this.id, type, sender: this.replyTopic, frame };
    return this.host.publish(encodeBridgeMessage(message));
  }
}
