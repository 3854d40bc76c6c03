import { failureOf } from '@meterhead/dlms';
import mongoose, { type Connection } from 'mongoose';
import { SettingError } from '../settings/settings.js';

const SERVER_TIMEOUT_MS = 5000;
const SOCKET_TIMEOUT_MS = 60_000;
const HEARTBEAT_MS = 5000;
const POOL_SIZE = 32;
const DEFAULT_DATABASE = 'meterhead';
const NAMES_A_DATABASE = /^[^/]+\/\/[^/]+\/[^?]/;
const AUTHENTICATION_FAILED = 18;

export const codeOf = (error: unknown): unknown => Reflect.get(Object(error), 'code');

/** Nothing is read or acknowledged that a change of primary could roll back. */
export async function connect(uri: string): Promise<Connection> {
  const connection = mongoose.createConnection();
  try {
    await connection.openUri(uri, {
      ...(NAMES_A_DATABASE.test(uri) ? {} : { dbName: DEFAULT_DATABASE }),
      appName: 'meterhead',
      writeConcern: { w: 'majority', journal: true },
      readConcern: { level: 'majority' },
      readPreference: 'primary',
      serverSelectionTimeoutMS: SERVER_TIMEOUT_MS,
      socketTimeoutMS: SOCKET_TIMEOUT_MS,
      heartbeatFrequencyMS: HEARTBEAT_MS,
      maxPoolSize: POOL_SIZE,
      ignoreUndefined: true,
      promoteBuffers: true,
    });
    const hello = await connection.getClient().db().command({ hello: 1 });
    if (hello.setName === undefined && hello.isreplicaset !== true && hello.msg !== 'isdbgrid') {
      const problem =
        'must name a replica set, because commits are transactions. One member is enough.';
      throw new SettingError('MONGODB_URI', problem);
    }
    return connection;
  } catch (error) {
    await connection.destroy().catch(() => undefined);
    const malformed = error instanceof mongoose.mongo.MongoParseError;
    if (!malformed && codeOf(error) !== AUTHENTICATION_FAILED) throw error;
    // The driver may quote the URI, which may hold a password.
    throw new SettingError('MONGODB_URI', failureOf(error).message.replaceAll(uri, 'the URI'));
  }
}
