import { fleetCalls, topics } from '@meterhead/contracts';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '@meterhead/cosem';
import { failureOf, InputError } from '@meterhead/dlms';
import {
  BackgroundWork,
  Bus,
  Calls,
  ConflictError,
  Logger,
  NotFoundError,
  retryOnConflict,
  Store,
  type Identity,
  type Stored,
} from '@meterhead/platform';
import { Injectable } from '@nestjs/common';
import { setMaxListeners } from 'node:events';
import { retryTime } from '../destinations/backoff.js';
import { Destinations } from '../destinations/destinations.js';
import { documentId } from '../document-id.js';
import type { Reading } from '../readings/reading.js';
import { Readings } from '../readings/readings.js';
import {
  commands,
  OPERATIONS,
  resultOf,
  type Command,
  type CommandView,
  type Request,
} from './command.js';

const COMMANDS_AT_ONCE = 200;
const IDLE_MS = 5 * SECOND_MS;
const LOOK_EVERY_MS = SECOND_MS / 2;
const CLAIM_MS = MINUTE_MS;
const USUAL_LIFE_MS = HOUR_MS;
/** With the waits between them, about a day. */
const MAX_REPLIES = 300;
const MAX_READINGS = 2000;
/** Registers bear the meter's time, unless that is over five minutes out. */
const CLOCK_MARGIN_MS = 10 * MINUTE_MS;

/** Hands a billing system's commands to the fleet, and answers when their jobs have ended. */
@Injectable()
export class Commands extends BackgroundWork {
  private readonly running = new Set<Promise<void>>();
  private restMs = IDLE_MS;

  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
    private readonly calls: Calls,
    private readonly readings: Readings,
    private readonly destinations: Destinations,
    private readonly logger: Logger,
  ) {
    super({ name: 'Commands', intervalMs: () => this.restMs, logger });
  }

  override async onModuleDestroy(): Promise<void> {
    await super.onModuleDestroy();
    await Promise.all(this.running);
  }

  async submit(request: Request, caller: Identity): Promise<CommandView> {
    const { id, meterId, action, replyTo, deadline = Date.now() + USUAL_LIFE_MS } = request;
    const key = documentId(caller.name, id);
    const known = await this.store.get(commands, key);
    if (!known && deadline <= Date.now())
      throw new InputError('invalid-deadline', 'The deadline has passed.');
    if (replyTo) await this.destinations.check(replyTo);
    const operation = OPERATIONS[action];
    const batchId = await this.calls.invoke(fleetCalls.submitCommand, {
      id,
      meter: meterId,
      operation,
      deadline,
      caller,
    });

    return retryOnConflict(async () => {
      const earlier = await this.store.get(commands, key);
      if (earlier) return earlier.view;
      const view = { id, meterId, action, batchId, state: 'pending', error: null, readings: [] };
      const progress = {
        createdAt: Date.now(),
        dueAt: Date.now(),
        failedReplies: 0,
        endedAt: null,
      };
      await this.store.commit([
        commands.save(
          { id: key, meterId, action, replyTo, deadline, view, ...progress },
          undefined,
        ),
      ]);
      this.wake();
      return view;
    });
  }

  async find(id: string, caller: Identity): Promise<CommandView> {
    const command = await this.store.get(commands, documentId(caller.name, id));
    if (command) return command.view;
    throw new NotFoundError('unknown-command', `You have sent no command "${id}".`);
  }

  protected async step(signal: AbortSignal): Promise<boolean> {
    setMaxListeners(2 * COMMANDS_AT_ONCE, signal);
    const { items } = await this.store.page(commands, { index: 'due', limit: COMMANDS_AT_ONCE });
    this.restMs = items.length > 0 ? LOOK_EVERY_MS : IDLE_MS;
    const due = items.filter(({ dueAt }) => dueAt !== null && dueAt <= Date.now());
    for (const command of due.slice(0, COMMANDS_AT_ONCE - this.running.size)) {
      const claim = commands.save({ ...command, dueAt: Date.now() + CLAIM_MS }, command);
      await this.store.commit([claim]);
      const work: Promise<void> = this.follow(claim.document, signal)
        .catch((error: unknown) => {
          if (error instanceof ConflictError || signal.aborted) return;
          this.logger.warn(`A command will be looked at again. ${failureOf(error).message}`);
        })
        .finally(() => this.running.delete(work));
      this.running.add(work);
    }
    return false;
  }

  /** The outcome is stored before it is sent, so that every reply says the same. */
  private async follow(command: Stored<Command>, signal: AbortSignal): Promise<void> {
    const change =
      command.view.state === 'pending'
        ? await this.look(command, signal)
        : await this.reply(command, signal);
    await this.store.commit([commands.save({ ...command, ...change }, command)]);
  }

  private async look(command: Command, signal: AbortSignal): Promise<Partial<Command>> {
    const { view, createdAt, deadline } = command;
    const now = Date.now();
    const job = await this.calls.invoke(fleetCalls.commandJob, view.batchId);
    if (!job && now < deadline + DAY_MS)
      return { dueAt: now + Math.min((now - createdAt) / 10, MINUTE_MS) };

    const readings =
      job?.state === 'succeeded' && command.action === 'read'
        ? await this.broughtBy(job.id, command, signal)
        : [];
    const error = job?.error ? { code: job.error.code, message: job.error.message } : null;
    return { view: { ...view, state: job?.state ?? 'expired', error, readings }, dueAt: now };
  }

  private async broughtBy(
    jobId: string,
    { meterId, createdAt }: Command,
    signal: AbortSignal,
  ): Promise<Reading[]> {
    await this.bus.drained(topics.readings, signal);
    const filter = { meter: meterId, series: 'registers', from: createdAt - CLOCK_MARGIN_MS };
    const { items } = await this.readings.page(filter, MAX_READINGS);
    // A value that an earlier job stored for the same instant is not stored again, so go by time.
    const time = (items.findLast(({ source }) => source.id === jobId) ?? items.at(-1))?.time;
    return items.filter((reading) => reading.time === time);
  }

  private async reply(
    { view, replyTo, failedReplies }: Command,
    signal: AbortSignal,
  ): Promise<Partial<Command>> {
    try {
      if (replyTo?.kind === 'kafka')
        await this.bus.publish(topics.commandResults, [resultOf(view)]);
      if (replyTo?.kind === 'webhook') {
        const post = {
          id: view.batchId,
          mediaType: 'application/json',
          content: Buffer.from(JSON.stringify(view)),
        };
        await this.destinations.post(replyTo, post, signal);
      }
    } catch (error) {
      const failures = failedReplies + 1;
      if (failures < MAX_REPLIES) return { failedReplies: failures, dueAt: retryTime(failures) };
      this.logger.error(
        { command: view.id },
        `A callback was given up. ${failureOf(error).message}`,
      );
    }
    return { dueAt: null, endedAt: Date.now() };
  }
}
