// Units are part of the names, so that a metric is called the same whether Prometheus scrapes us
// or a collector. No label may take a value for each meter.
import { setTimeout as sleep } from 'node:timers/promises';
import { failureOf } from '@meterhead/dlms';
import { metrics, type Counter, type Histogram, type ObservableResult } from '@opentelemetry/api';
import type { Logger } from '../logger.js';
import { SCOPE, signals } from './signals.js';

export type Labels = Readonly<Record<string, string>>;
export type Sample = readonly [value: number, labels?: Labels];

const SECONDS = [0.01, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 30, 60, 300];
const USUAL_REUSE_MS = 5000;
/** A slow reading goes on in the background, and is reported at the next collection. */
const PATIENCE_MS = 2000;

export function counter(name: string, description: string): (by: number, labels?: Labels) => void {
  let instrument: Counter | undefined;
  return (by, labels) => {
    if (!signals.metrics) return;
    instrument ??= metrics.getMeter(SCOPE).createCounter(name, { description });
    instrument.add(by, labels);
  };
}

/** A histogram of durations, which is given milliseconds and reports seconds. */
export function timer(name: string, description: string): (ms: number, labels?: Labels) => void {
  let instrument: Histogram | undefined;
  const options = { description, advice: { explicitBucketBoundaries: SECONDS } };
  return (ms, labels) => {
    if (!signals.metrics) return;
    instrument ??= metrics.getMeter(SCOPE).createHistogram(name, options);
    instrument.record(ms / 1000, labels);
  };
}

export interface Gauge {
  readonly name: string;
  readonly description: string;
  /** How long a reading serves. */
  readonly reuseMs?: number;
  readonly read: () => Promise<readonly Sample[]> | readonly Sample[];
}

/** Values that are looked up, and only when metrics are collected. */
export class Gauges {
  private closed = false;

  constructor(private readonly logger: Logger) {}

  add({ name, description, reuseMs = USUAL_REUSE_MS, read }: Gauge): void {
    if (!signals.metrics) return;
    const series = new Map<string, Sample>();
    let reading = Promise.resolve();
    let freshUntil = 0;

    const refresh = async (): Promise<void> => {
      freshUntil = Infinity;
      let samples: readonly Sample[] = [];
      try {
        samples = await read();
      } catch (error) {
        this.logger.debug({ name }, `A gauge was not read. ${failureOf(error).message}`);
      }
      freshUntil = Date.now() + (samples.length > 0 ? reuseMs : USUAL_REUSE_MS);
      // The SDK would repeat the last value of a series that is gone, or that we could not read.
      for (const [key, [, labels]] of series) series.set(key, [NaN, labels]);
      for (const sample of samples) series.set(JSON.stringify(sample[1] ?? {}), sample);
    };
    const collect = async (result: ObservableResult): Promise<void> => {
      if (!this.closed && Date.now() >= freshUntil) reading = refresh();
      await Promise.race([reading, sleep(PATIENCE_MS, undefined, { ref: false })]);
      for (const [value, labels] of series.values()) result.observe(value, labels);
    };
    metrics.getMeter(SCOPE).createObservableGauge(name, { description }).addCallback(collect);
  }

  /** The last export comes after the database has been closed. */
  close(): void {
    this.closed = true;
  }
}
