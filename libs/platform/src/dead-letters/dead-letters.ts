import { createHash } from 'node:crypto';
import { topics, type DeadLetter } from '@meterhead/contracts';
import type { Failure } from '@meterhead/dlms';
import type { Envelope } from '../bus/bus.js';
import { announceEnvelope } from '../bus/outbox.js';
import { NotFoundError } from '../errors.js';
import { encodeMessage, MAX_MESSAGE_BYTES } from '../schemas/wire-format.js';
import { Collection, type Stored } from '../store/collection.js';
import type { Page, PageRequest, Store } from '../store/store.js';

export const deadLetters = new Collection<DeadLetter>('platform.dead-letters', {
  byTime: ['failedAt'],
});

const ID_DIGITS = 20;
const MAX_TEXT_LENGTH = 2000;

/** Dead letters go to their topic, for monitoring, and stay in the Store until someone acts. */
export class DeadLetters {
  constructor(private readonly store: Store) {}

  async add(topic: string, group: string, envelope: Envelope, cause: Failure): Promise<string> {
    const { key, value } = envelope;
    const id = createHash('sha256').update(group).update(value).digest('hex').slice(0, ID_DIGITS);
    const message = cause.message.slice(0, MAX_TEXT_LENGTH);
    const letter = {
      id,
      topic,
      group,
      key,
      value,
      code: cause.code,
      message,
      failedAt: Date.now(),
    };
    // Another producer's message may be too large to wrap; the Store still has all of it.
    const notice = encodeMessage(topics.deadLetters, {
      ...letter,
      key: key.slice(0, MAX_TEXT_LENGTH),
      value: value.subarray(0, MAX_MESSAGE_BYTES),
    });
    await this.store.commit([
      deadLetters.put(letter),
      announceEnvelope(topics.deadLetters.name, { key: id, value: notice }),
    ]);
    return id;
  }

  list(request: Pick<PageRequest, 'limit' | 'after'>): Promise<Page<DeadLetter>> {
    return this.store.page(deadLetters, { ...request, index: 'byTime' });
  }

  /** Puts the message back on its topic. Groups that had handled it see a duplicate. */
  async replay(id: string): Promise<DeadLetter> {
    const letter = await this.find(id);
    await this.store.commit([
      deadLetters.deleteUnchanged(letter),
      announceEnvelope(letter.topic, letter),
    ]);
    return letter;
  }

  async discard(id: string): Promise<DeadLetter> {
    const letter = await this.find(id);
    await this.store.commit([deadLetters.deleteUnchanged(letter)]);
    return letter;
  }

  async find(id: string): Promise<Stored<DeadLetter>> {
    const letter = await this.store.get(deadLetters, id);
    if (letter) return letter;
    throw new NotFoundError('unknown-dead-letter', `There is no dead letter ${id}.`);
  }
}
