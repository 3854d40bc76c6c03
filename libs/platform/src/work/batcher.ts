import { MeterheadError } from '@meterhead/dlms';
import { withinTrace } from '../telemetry/tracing.js';

const DEFAULT_BATCH_SIZE = 500;

interface Waiting<In, Out> {
  readonly input: In;
  readonly resolve: (output: Out) => void;
  readonly reject: (error: unknown) => void;
}

/**
 * Merges concurrent single requests into batch calls. One batch runs at a time, and what is added
 * meanwhile forms the next, so batches grow with the load and a lone request does not wait.
 */
export class Batcher<In, Out> {
  private readonly waiting: Waiting<In, Out>[] = [];
  private busy = false;

  /** @param run Gives one output for each input, in order. If it throws, the whole batch fails. */
  constructor(
    private readonly run: (inputs: In[]) => Promise<readonly Out[]>,
    private readonly maxSize = DEFAULT_BATCH_SIZE,
  ) {}

  add(input: In): Promise<Out> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ input, resolve, reject });
      this.schedule();
    });
  }

  private schedule(): void {
    if (this.busy || this.waiting.length === 0) return;
    this.busy = true;
    const start = (): void => void this.runBatch(this.waiting.splice(0, this.maxSize));
    // A batch is no part of the trace that happened to add to it first.
    withinTrace(undefined, () => setImmediate(start));
  }

  private async runBatch(batch: Waiting<In, Out>[]): Promise<void> {
    try {
      const outputs = await this.run(batch.map(({ input }) => input));
      if (outputs.length !== batch.length) {
        const problem = `A batch of ${batch.length} requests got ${outputs.length} answers.`;
        throw new MeterheadError('internal-error', problem);
      }
      outputs.forEach((output, index) => batch[index]?.resolve(output));
    } catch (error) {
      for (const { reject } of batch) reject(error);
    }
    this.busy = false;
    this.schedule();
  }
}
