import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { framedPush } from '../libs/simulator/src/fleet/pushes.js';

const RESEND_MS = 200;

/**
 * Meters that push in order, each push on a connection of its own, and send again unless the
 * head-end has closed that connection properly. What it has closed, it must not lose.
 */
export class Pushes {
  /** The times of each meter's pushes. */
  readonly times = new Map();
  waiting = 0;
  private readonly queues = new Map();
  private crashes = 0;
  private stopped = false;

  constructor(private readonly port) {}

  send(meter) {
    const bytes = framedPush(meter, meter.buildPush());
    this.times.set(meter, [...(this.times.get(meter) ?? []), meter.now()]);
    this.waiting++;
    const earlier = this.queues.get(meter) ?? Promise.resolve();
    this.queues.set(
      meter,
      earlier.then(() => this.deliver(bytes)),
    );
  }

  /** The system closes a killed process's connections just as properly, which proves nothing. */
  async duringCrash(crash) {
    this.crashes++;
    await crash().finally(() => this.crashes++);
  }

  stop() {
    this.stopped = true;
  }

  private async deliver(bytes) {
    while (!this.stopped && !(await this.attempt(bytes))) await sleep(RESEND_MS);
    this.waiting--;
  }

  private async attempt(bytes) {
    const before = this.crashes;
    const socket = connect(this.port, '127.0.0.1').end(bytes).resume();
    const closed = await once(socket, 'close').catch(() => false);
    const beganInCrash = before % 2 === 1;
    return closed && !beganInCrash && before === this.crashes;
  }
}
