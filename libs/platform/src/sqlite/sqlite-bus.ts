import type { Topic } from '@meterhead/contracts';
import {
  Bus,
  MAX_BATCH_MESSAGES,
  type Envelope,
  type Lag,
  type Subscriber,
  type Subscription,
} from '../bus/bus.js';
import type { Logger } from '../logger.js';
import { startLoop, type Loop } from '../work/loop.js';
import { until } from '../work/until.js';
import type { Database } from './database.js';

interface Entry extends Omit<Envelope, 'trace'> {
  readonly trace: string | null;
  readonly position: number;
}

const MAX_BATCH_BYTES = 4 * 1024 * 1024;
const TRIMMED_AT_ONCE = 5000;
const DAY_MS = 86_400_000;
/** Appending wakes a topic's readers, so they have no need to poll. */
const IDLE_MS = DAY_MS;

/** One durable log for all topics, and each group's position in it. */
export class SqliteBus extends Bus {
  private readonly readers = new Map<Loop, Subscription>();

  constructor(
    private readonly database: Database,
    private readonly logger: Logger,
  ) {
    super();
    database.define(`
      CREATE TABLE IF NOT EXISTS log (
        position INTEGER PRIMARY KEY AUTOINCREMENT,
        topic TEXT NOT NULL, time INTEGER NOT NULL, key TEXT NOT NULL, value BLOB NOT NULL,
        trace TEXT);
      CREATE INDEX IF NOT EXISTS log_by_topic ON log (topic);
      CREATE TABLE IF NOT EXISTS positions (
        topic TEXT, consumer TEXT, position INTEGER NOT NULL, PRIMARY KEY (topic, consumer));`);
  }

  send(topic: string, envelopes: readonly Envelope[]): Promise<void> {
    return this.database.write(() => {
      for (const envelope of envelopes) this.append(topic, envelope);
    });
  }

  /** Only within `Database.write`, whose transaction ends before any woken reader runs. */
  append(topic: string, { key, value, trace }: Envelope): void {
    this.database
      .statement('INSERT INTO log (topic, time, key, value, trace) VALUES (?, ?, ?, ?, ?)')
      .run(topic, Date.now(), key, value, trace ?? null);
    for (const [reader, subscription] of this.readers) {
      if (subscription.topic.name === topic) reader.wake();
    }
  }

  subscribe(subscription: Subscription): Subscriber {
    const { topic, group, handle } = subscription;
    let position: number | undefined;
    const reader = startLoop({
      name: `Consumer ${group}`,
      intervalMs: IDLE_MS,
      logger: this.logger,
      step: async (stopping) => {
        const after = (position ??= await this.join(topic.name, group));
        const batch = await this.database.read(() => this.entriesAfter(topic.name, after));
        const last = batch.at(-1);
        if (!last) return false;
        const envelopes = batch.map(({ key, value, trace }) => ({
          key,
          value,
          trace: trace ?? undefined,
        }));
        await handle(envelopes, stopping);
        await this.database.write(() => {
          this.database
            .statement('UPDATE positions SET position = ? WHERE topic = ? AND consumer = ?')
            .run(last.position, topic.name, group);
        });
        position = last.position;
        return true;
      },
    });
    this.readers.set(reader, subscription);
    return {
      stop: () => {
        this.readers.delete(reader);
        return reader.stop();
      },
    };
  }

  async drained({ name }: Topic<unknown>, signal: AbortSignal): Promise<void> {
    const numberFrom = (sql: string, ...values: string[]): Promise<number> =>
      this.database.read(() =>
        Number(
          this.database
            .statement(sql)
            .pluck()
            .get(...values) ?? 0,
        ),
      );
    const last = await numberFrom('SELECT max(position) FROM log WHERE topic = ?', name);
    const position = 'SELECT position FROM positions WHERE topic = ? AND consumer = ?';
    for (const { topic, group } of [...this.readers.values()]) {
      if (topic.name !== name) continue;
      await until(async () => (await numberFrom(position, name, group)) >= last, signal);
    }
  }

  lags(): Promise<Lag[]> {
    const sql = `SELECT count(*) FROM log WHERE topic = :topic AND position > coalesce(
      (SELECT position FROM positions WHERE topic = :topic AND consumer = :group), 0)`;
    return this.database.read(() =>
      [...this.readers.values()].map(({ topic: { name: topic }, group }) => {
        const messages = Number(this.database.statement(sql).pluck().get({ topic, group }));
        return { topic, group, messages };
      }),
    );
  }

  /** Deletes old entries that every group has consumed. Resolves to true if more may remain. */
  async trim(topic: Topic<unknown>, now = Date.now()): Promise<boolean> {
    const sql = `
      DELETE FROM log WHERE time < :oldest AND position IN (
        SELECT position FROM log WHERE topic = :topic AND position <= coalesce(
          (SELECT min(position) FROM positions WHERE topic = :topic), ${Number.MAX_SAFE_INTEGER})
        ORDER BY position LIMIT ${TRIMMED_AT_ONCE})`;
    const oldest = now - topic.retentionDays * DAY_MS;
    let trimmed = 0;
    await this.database.write(() => {
      this.forgetRetiredGroups();
      trimmed = this.database.statement(sql).run({ topic: topic.name, oldest }).changes;
    });
    return trimmed === TRIMMED_AT_ONCE;
  }

  /** A group that its running service no longer has would hold back trimming for ever. */
  private forgetRetiredGroups(): void {
    const running = [...this.readers.values()].map(({ group }) => group);
    const sql = `DELETE FROM positions
      WHERE consumer GLOB ? AND consumer NOT IN (SELECT value FROM json_each(?))`;
    for (const service of new Set(running.map((group) => group.replace(/\..*/, '')))) {
      this.database.statement(sql).run(`${service}.*`, JSON.stringify(running));
    }
  }

  private async join(topic: string, group: string): Promise<number> {
    const sql = `INSERT INTO positions VALUES (?, ?, 0)
      ON CONFLICT DO UPDATE SET position = position RETURNING position`;
    let position = 0;
    await this.database.write(() => {
      position = Number(this.database.statement(sql).pluck().get(topic, group));
    });
    return position;
  }

  private entriesAfter(topic: string, position: number): Entry[] {
    const sql = `SELECT position, key, value, trace FROM log WHERE topic = ? AND position > ?
      ORDER BY position LIMIT ${MAX_BATCH_MESSAGES}`;
    const entries: Entry[] = [];
    let bytes = 0;
    for (const entry of this.database.statement<Entry>(sql).iterate(topic, position)) {
      entries.push(entry);
      bytes += entry.value.length;
      if (bytes >= MAX_BATCH_BYTES) break;
    }
    return entries;
  }
}
