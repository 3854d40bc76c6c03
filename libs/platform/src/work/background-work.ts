import type { OnApplicationBootstrap, OnModuleDestroy } from '@nestjs/common';
import { startLoop, type Loop, type LoopOptions } from './loop.js';

/** A provider with a loop that runs for as long as its service does. */
export abstract class BackgroundWork implements OnApplicationBootstrap, OnModuleDestroy {
  private loop: Loop | undefined;

  constructor(private readonly loopOptions: Omit<LoopOptions, 'step'>) {}

  onApplicationBootstrap(): void {
    this.loop = startLoop({ ...this.loopOptions, step: (signal) => this.step(signal) });
  }

  async onModuleDestroy(): Promise<void> {
    await this.loop?.stop();
  }

  /** Runs a step as soon as the current one, if any, has ended. */
  wake(): void {
    this.loop?.wake();
  }

  /** Resolves to true if there is more to do at once. */
  protected abstract step(signal: AbortSignal): Promise<boolean>;
}
