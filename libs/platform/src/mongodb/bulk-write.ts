import type { mongo } from 'mongoose';
import type { Write } from '../store/collection.js';
import type { Declared } from '../store/index-keys.js';
import { ConflictError } from '../store/store.js';
import { codeOf } from './connection.js';
import { toMongo, type MongoDocument } from './documents.js';

const DUPLICATE_KEY = 11000;

/** One collection's share of a commit. Throws `ConflictError` if a condition does not hold. */
export async function bulkWrite(
  target: mongo.Collection<MongoDocument>,
  collection: Declared,
  writes: readonly Write[],
  session?: mongo.ClientSession,
): Promise<void> {
  const counted: mongo.AnyBulkWriteOperation<MongoDocument>[] = [];
  const deleted: string[] = [];
  for (const { id, document, condition } of writes) {
    const filter = typeof condition === 'object' ? { _id: id, ...condition } : { _id: id };
    const stored = document && toMongo(collection, document);
    if (!stored && condition) counted.push({ deleteOne: { filter } });
    else if (!stored) deleted.push(id);
    else if (condition === 'absent') counted.push({ insertOne: { document: stored } });
    else counted.push({ replaceOne: { filter, replacement: stored, upsert: !condition } });
  }

  if (counted.length > 0) {
    // Each of these touches exactly one document, unless its revision has changed.
    const result = await target
      .bulkWrite(counted, { session, ordered: false })
      .catch((error: unknown) => {
        throw codeOf(error) === DUPLICATE_KEY ? new ConflictError() : error;
      });
    const touched =
      result.insertedCount + result.matchedCount + result.upsertedCount + result.deletedCount;
    if (touched !== counted.length) throw new ConflictError();
  }
  if (deleted.length > 0) await target.deleteMany({ _id: { $in: deleted } }, { session });
}
