import { isoTime } from '@meterhead/cosem';
import type { Store } from '@meterhead/platform';
import { z } from 'zod';
import { MEMBER_STATES, members, OPEN_STATES, type Member, type Rotation } from './rotation.js';

export const targetFields = {
  meter: z.string().min(1).optional(),
  group: z.string().min(1).optional(),
  all: z.literal(true).optional(),
};

export const ONE_TARGET = 'Give exactly one of meter, group and all.';

export function hasOneTarget({
  meter,
  group,
  all,
}: {
  meter?: string;
  group?: string;
  all?: true;
}): boolean {
  return [meter, group, all].filter((one) => one !== undefined).length === 1;
}

export const rotationSchema = z.object({
  id: z.string(),
  task: z.enum(['keys', 'certificates']),
  target: z.object({ meter: z.string().optional(), group: z.string().optional() }),
  options: z.record(z.string(), z.unknown()),
  origin: z.string().describe('Who asked, or the policy that did.'),
  createdAt: z.iso.datetime(),
  meters: z.int(),
  states: z.record(z.enum(MEMBER_STATES), z.int()),
  finished: z.boolean(),
});

export type RotationView = z.output<typeof rotationSchema>;

export const memberSchema = z.object({
  meterId: z.string(),
  state: z.enum(MEMBER_STATES),
  jobId: z.string().nullable().describe('Names the trace of its sessions.'),
  attempts: z.int(),
  changed: z.array(z.string()).describe('Such as "readout ek", once it has succeeded.'),
  error: z.object({ code: z.string(), message: z.string() }).nullable(),
});

export async function progressOf(store: Store, rotation: Rotation): Promise<RotationView> {
  const states = {} as Record<Member['state'], number>;
  // Counting in the order in which members move never loses an open one.
  for (const state of MEMBER_STATES) {
    states[state] = await store.count(members, {
      index: 'byRotation',
      equal: [rotation.id, state],
    });
  }
  return rotationSchema.parse({
    ...rotation,
    createdAt: isoTime(rotation.createdAt),
    meters: await store.count(members, { index: 'byRotation', equal: [rotation.id] }),
    states,
    finished: rotation.expandingSince === null && OPEN_STATES.every((open) => states[open] === 0),
  });
}
