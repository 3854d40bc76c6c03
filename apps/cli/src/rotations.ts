import { setTimeout as sleep } from 'node:timers/promises';
import { MeterheadError } from '@meterhead/dlms';
import { Api, path, patiently } from './api.js';
import { tally } from './batches.js';
import type { Columns, Output } from './output.js';

export interface Rotation {
  readonly id: string;
  readonly task: string;
  readonly origin: string;
  readonly createdAt: string;
  readonly meters: number;
  readonly states: Readonly<Record<string, number>>;
  readonly finished: boolean;
}

interface Member {
  readonly meterId: string;
  readonly state: string;
  readonly changed: readonly string[];
  readonly error: { readonly message: string } | null;
}

const FIRST_POLL_MS = 50;
const SLOWEST_POLL_MS = 1000;

/** A table lists every meter of a rotation up to this size, and of a larger one the failures. */
const LISTED_IN_FULL = 20;

const memberColumns: Columns<Member> = {
  meter: (member) => member.meterId,
  state: (member) => member.state,
  detail: (member) => member.error?.message ?? member.changed.join(', '),
};

export async function showMembers(api: Api, { id, meters }: Rotation, out: Output): Promise<void> {
  const state = out.json || meters <= LISTED_IN_FULL ? undefined : 'failed';
  await out.table(api.list<Member>(path`/v1/key-rotations/${id}/meters`, { state }), memberColumns);
}

/** Starts a rotation. If it waits, it fails unless something was changed and nothing failed. */
export async function runRotation(
  route: string,
  request: object,
  wait: boolean,
  out: Output,
): Promise<void> {
  const api = Api.fromEnvironment();
  const started = await api.post<Rotation>(route, request);
  if (!wait) {
    out.result(started, `Follow it with: meterhead keys rotations ${started.id}`);
    return;
  }

  const rotation = await untilFinished(api, started, out);
  await showMembers(api, rotation, out);
  const summary = `New ${rotation.task}: ${tally(rotation)}.`;
  const { failed = 0, succeeded = 0 } = rotation.states;
  if (failed > 0 || succeeded === 0) throw new MeterheadError('rotation-failed', summary);
  out.say(summary);
}

async function untilFinished(api: Api, started: Rotation, out: Output): Promise<Rotation> {
  let rotation = started;
  const progress = out.progress(rotation.task, rotation.meters);
  try {
    for (let ms = FIRST_POLL_MS; !rotation.finished; ms = Math.min(ms * 1.5, SLOWEST_POLL_MS)) {
      await sleep(ms);
      rotation = await patiently(() => api.get<Rotation>(path`/v1/key-rotations/${started.id}`));
      const { queued = 0, retrying = 0 } = rotation.states;
      progress.update(rotation.meters - queued - retrying, tally(rotation), rotation.meters);
    }
    return rotation;
  } finally {
    progress.stop();
  }
}
