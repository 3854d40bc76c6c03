import { SECOND_MS } from '@meterhead/cosem';
import { failureOf } from '@meterhead/dlms';
import { Batcher, Logger, Settings, Store } from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { Links } from '../links/links.js';
import type { HeldQueue } from '../queue/held-queue.js';
import { connectivitySettings } from '../settings.js';
import { Recorder } from '../traces/recorder.js';
import { Findings, memories } from './findings.js';
import { Images } from './images.js';
import { KeyLeases } from './key-leases.js';
import { MeterLookup } from './meter-lookup.js';
import { Visit } from './visit.js';

const RENEWALS_PER_LEASE = 4;
const SHUTDOWN_GRACE_MS = 10 * SECOND_MS;

/** The visits that this replica has under way. It keeps their leases alive. */
@Injectable()
export class Visits {
  private readonly running = new Set<Promise<void>>();
  private readonly visits = new Set<Visit>();
  private readonly keepsTraces: boolean;
  private finishing = false;
  private readonly notes = new Batcher(async (ids: string[]) => {
    const found = await this.store.getMany(memories, ids);
    return ids.map((id) => found.get(id)?.notes);
  });

  constructor(
    private readonly store: Store,
    private readonly lookup: MeterLookup,
    private readonly keys: KeyLeases,
    private readonly links: Links,
    private readonly images: Images,
    private readonly logger: Logger,
    settings: Settings,
  ) {
    this.keepsTraces = settings.read(connectivitySettings).METERHEAD_KEEP_JOB_TRACES_DAYS > 0;
  }

  get count(): number {
    return this.running.size;
  }

  /** Never rejects. If the visit cannot be saved, its lease runs out and its jobs run again. */
  async run(held: HeldQueue): Promise<void> {
    const done = this.visit(held).catch((error: unknown) => {
      const { code, message } = failureOf(error);
      this.logger.warn({ meterId: held.queue.id, code }, `A session was given up: ${message}`);
    });
    this.running.add(done);
    await done;
    this.running.delete(done);
  }

  /** Lets each visit end its present job, for a while, and hand back the rest. */
  async finish(): Promise<void> {
    this.finishing = true;
    for (const visit of this.visits) visit.leaveSoon();
    const impatience = setTimeout(() => {
      for (const visit of this.visits) void visit.interrupt('The head-end is shutting down.');
    }, SHUTDOWN_GRACE_MS);
    await Promise.all(this.running);
    clearTimeout(impatience);
  }

  private async visit(held: HeldQueue): Promise<void> {
    const { id } = held.queue;
    const [meter, notes] = await Promise.all([this.lookup.find(id), this.notes.add(id)]);
    const visit = new Visit(
      held,
      meter,
      new Findings(id, notes),
      this.keys,
      this.links,
      this.images,
      this.logger,
      this.keepsTraces ? new Recorder() : undefined,
    );
    if (this.finishing) visit.leaveSoon();

    const renewal = setInterval(() => {
      // Another replica may claim the meter once the lease is over, so we must be gone by then.
      if (!held.isHeld) void visit.interrupt('The lease on the meter ran out.');
      else held.update((queue) => queue).catch(() => undefined);
    }, held.leaseMs / RENEWALS_PER_LEASE);
    this.visits.add(visit);
    try {
      await visit.run();
    } finally {
      clearInterval(renewal);
      this.visits.delete(visit);
    }
  }
}
