import type { CommandResult } from '@meterhead/contracts';
import { Collection } from '@meterhead/platform';
import { z } from 'zod';
import type { Webhook } from '../destinations/destination.js';
import { readingSchema } from '../readings/reading.js';

export const OPERATIONS = {
  read: 'read-registers',
  disconnect: 'disconnect',
  reconnect: 'reconnect',
};

export const actionSchema = z.enum(['read', 'disconnect', 'reconnect']);
export const commandId = z
  .string()
  .regex(/^[!-~]{1,100}$/, 'An id has up to 100 ASCII characters, and no space.');

export interface Request {
  /** The caller's own. Asking again with it does nothing more. */
  readonly id: string;
  readonly meterId: string;
  readonly action: z.output<typeof actionSchema>;
  readonly deadline?: number;
  readonly replyTo: Webhook | { readonly kind: 'kafka' } | null;
}

export const commandSchema = z.object({
  id: z.string(),
  meterId: z.string(),
  action: actionSchema,
  batchId: z.string(),
  state: z.string().describe('pending, or how its job ended.'),
  error: z.object({ code: z.string(), message: z.string() }).nullable(),
  readings: z.array(readingSchema).describe('What a read has brought.'),
});

export type CommandView = z.output<typeof commandSchema>;

export interface Command extends Omit<Request, 'id' | 'deadline'> {
  /** The caller's name and its id. */
  readonly id: string;
  readonly view: CommandView;
  readonly createdAt: number;
  readonly deadline: number;
  /** When to look at its job, or to answer. Null once that is done. */
  readonly dueAt: number | null;
  readonly failedReplies: number;
  readonly endedAt: number | null;
}

export const commands = new Collection<Command>('mdm-export.commands', {
  due: ['dueAt'],
  byEnd: ['endedAt'],
});

export function resultOf({
  id,
  meterId,
  state,
  error,
  readings,
}: Omit<CommandView, 'action' | 'batchId'>): CommandResult {
  const [errorCode, errorMessage] = [error?.code ?? null, error?.message ?? null];
  return { id, meterId, state, errorCode, errorMessage, readings: JSON.stringify(readings) };
}
