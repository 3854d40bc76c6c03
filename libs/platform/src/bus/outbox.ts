import { randomUUID } from 'node:crypto';
import type { Topic } from '@meterhead/contracts';
import { Collection, type Write } from '../store/collection.js';
import { envelopeOf, type Envelope } from './bus.js';

/** Its id is a lane, one for each process and topic, and then its place in the lane. */
export interface Announcement extends Envelope {
  readonly id: string;
  readonly topic: string;
}

export const outbox = new Collection<Announcement>('platform.outbox');

const SEQUENCE_DIGITS = 12;
const thisProcess = randomUUID();
let sequence = 0;

export function ownLane(topic: string): string {
  return `${thisProcess}/${topic}/`;
}

/** A write that publishes the message if, and only if, the commit that holds it happens. */
export function announce<T>(topic: Topic<T>, message: T): Write {
  return announceEnvelope(topic.name, envelopeOf(topic, message));
}

export function announceEnvelope(topic: string, { key, value, trace }: Envelope): Write {
  const place = (sequence++).toString(16).padStart(SEQUENCE_DIGITS, '0');
  return outbox.put({ id: ownLane(topic) + place, topic, key, value, trace });
}

export function isAnnouncement(write: Write): write is Write & { document: Announcement } {
  return write.collection === outbox.name && write.document !== null;
}
