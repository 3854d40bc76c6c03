import type { Logger } from '@meterhead/platform';
import { LRUCache } from 'lru-cache';

const MAX_SOURCES = 100_000;
const WARNING_INTERVAL_MS = 60_000;

/** What one IP address may take, so that it cannot crowd out the others. */
export class SourceLimits {
  private readonly connections = new Map<string, number>();
  /** When each source will have earned the pushes that it has sent. It may be a second ahead. */
  private readonly earnedAt = new LRUCache<string, number>({ max: MAX_SOURCES });
  private readonly warned = new LRUCache<string, true>({ max: 100, ttl: WARNING_INTERVAL_MS });

  constructor(
    private readonly maxConnections: number,
    private readonly pushesPerSecond: number,
    private readonly logger: Logger,
  ) {}

  admitConnection(source: string): boolean {
    const open = this.connections.get(source) ?? 0;
    if (open < this.maxConnections) this.connections.set(source, open + 1);
    else this.warn('METERHEAD_PUSH_SOURCE_CONNECTIONS', source);
    return open < this.maxConnections;
  }

  releaseConnection(source: string): void {
    const open = (this.connections.get(source) ?? 1) - 1;
    if (open > 0) this.connections.set(source, open);
    else this.connections.delete(source);
  }

  spend(source: string, pushes: number): void {
    const from = Math.max(this.earnedAt.get(source) ?? 0, performance.now());
    this.earnedAt.set(source, from + (pushes * 1000) / this.pushesPerSecond);
  }

  /** How long the source must wait before it is heard again. */
  delayMs(source: string): number {
    const delay = (this.earnedAt.get(source) ?? 0) - performance.now() - 1000;
    if (delay > 0) this.warn('METERHEAD_PUSH_SOURCE_RATE', source);
    return Math.max(0, delay);
  }

  warn(limit: string, source: string | undefined): void {
    if (this.warned.has(limit)) return;
    this.warned.set(limit, true);
    this.logger.warn({ source, limit }, `Pushes are being refused or slowed by ${limit}.`);
  }
}
