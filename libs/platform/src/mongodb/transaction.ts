import { setTimeout as sleep } from 'node:timers/promises';
import type { mongo } from 'mongoose';
import { UnavailableError } from '../errors.js';
import { codeOf } from './connection.js';

const WRITE_CONFLICT = 112;
const LOCK_TIMEOUT = 24;
const ATTEMPTS = 30;

/**
 * The driver's `withTransaction` would go on for two minutes while the server is down. This
 * repeats only when another open transaction holds a document, and leaves outages to the caller.
 */
export async function inTransaction(
  client: mongo.MongoClient,
  work: (session: mongo.ClientSession) => Promise<void>,
): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const session = client.startSession();
    try {
      session.startTransaction();
      await work(session);
      await session.commitTransaction();
      return;
    } catch (error) {
      if (codeOf(error) !== WRITE_CONFLICT && codeOf(error) !== LOCK_TIMEOUT) throw error;
      if (attempt === ATTEMPTS) {
        throw new UnavailableError('store-busy', 'A document', 'another transaction holds it.');
      }
    } finally {
      // This aborts a transaction that is still open.
      await session.endSession();
    }
    await sleep(Math.random() * attempt * attempt);
  }
}
