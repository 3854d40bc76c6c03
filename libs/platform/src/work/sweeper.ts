import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { z } from 'zod';
import type { Logger } from '../logger.js';
import { startLoop, type Loop } from './loop.js';

const DAY_MS = 86_400_000;
const SWEEP_EVERY_MS = DAY_MS / 4;
const NOT_DAYS = 'must be a number of days';

/** How long a kind of data is kept. */
export const daysSetting = z.coerce.number(NOT_DAYS).min(0, NOT_DAYS);

export const daysAgo = (days: number): number => Math.round(Date.now() - days * DAY_MS);

/** Deletes what is past its retention: at the start, and then four times a day. */
export abstract class Sweeper implements OnApplicationBootstrap, OnModuleDestroy {
  private loop: Loop | undefined;

  constructor(private readonly logger: Logger) {}

  onApplicationBootstrap(): void {
    const step = (signal: AbortSignal): Promise<boolean> => this.sweep(signal).then(() => false);
    this.loop = startLoop({
      name: 'Retention',
      intervalMs: SWEEP_EVERY_MS,
      logger: this.logger,
      step,
    });
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
  }

  protected abstract sweep(signal: AbortSignal): Promise<void>;
}
