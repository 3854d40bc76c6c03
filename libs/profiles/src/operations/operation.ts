import type { MbusKey, SecretKind } from '@meterhead/contracts';
import type { TimeRules } from '@meterhead/cosem';
import { MeterheadError, type CryptoProvider, type LinkAddress } from '@meterhead/dlms';
import type { z } from 'zod';
import type { Access, Profile } from '../profile/profile.js';
import type { Harvest } from '../reading/harvest.js';
import type { Host } from '../session/host.js';
import type { Memory } from '../session/memory.js';
import type { Meter, MeterIdentity } from '../session/meter.js';

/** All that an operation may touch. */
export interface OperationContext {
  /** Associated as the operation's client. */
  readonly meter: Meter;
  readonly profile: Profile;
  readonly rules: TimeRules;
  readonly identity: MeterIdentity;
  readonly framing: LinkAddress['framing'];
  readonly memory: Memory;
  readonly harvest: Harvest;
  readonly crypto: CryptoProvider;
  readonly host: Host;
  /** The head-end's clock. */
  readonly now: () => number;
  /** Changes to another client of the profile, after which `meter` is released. */
  readonly as: (client: string) => Promise<Meter>;
  /** The stored key of the submeter on a channel. It must stay out of the result. */
  readonly mbusKey: (channel: number) => Promise<MbusKey>;
  /** The last invocation counter that the meter took from a client. It changes to the public one. */
  readonly counterOf: (client: string) => Promise<number>;
  /** Ends the association, so that the next `as` opens a new one. */
  readonly release: () => Promise<void>;
  /** The least privileged client that has this access over the session's link. */
  readonly clientFor: (access: Access) => string;
  /** False for a client that may need secrets, if we hold none. */
  readonly holdsCredentials: (client: string) => Promise<boolean>;
  /** The secrets that each client signs in with, taking the others to have what this one has. */
  readonly secretsByClient: (client: string) => Promise<Map<string, SecretKind[]>>;
}

export interface Operation<Parameters = unknown> {
  readonly name: string;
  /** One line, for listings and forms. */
  readonly summary: string;
  readonly access: Access;
  readonly parameters: z.ZodType<Parameters>;
  /** A step of a service's own state machine, which users cannot run by itself. */
  readonly internal?: boolean;
  /** Runs ahead of every other job. */
  readonly urgent?: boolean;
  /** Doing it twice could do harm, so it is not tried again once it may have reached the meter. */
  readonly once?: boolean;
  /** May be scheduled although it changes the meter, as setting the clock does. */
  readonly routine?: boolean;
  /** What it decides, such as `supply`. Of the jobs that decide one thing, only the newest runs. */
  readonly decides?: string;
  /** Which of several such things it decides, such as the valve of one channel. */
  subject?(parameters: NoInfer<Parameters>): string;
  /** It does not run after a newer job has decided this, though it cancels no such job itself. */
  readonly yieldsTo?: string;
  /** Whether it can leave a consumer without supply, at once or later. For approval rules. */
  cutsSupply?(parameters: NoInfer<Parameters>): boolean;
  /** When the meter would cut it by itself, if that is not as soon as the job runs. */
  cutsAt?(parameters: NoInfer<Parameters>): number | 'unknown' | undefined;
  /** A client of the profile to use in place of the one for `access`. */
  client?(parameters: Parameters): string | undefined;
  /** What the family is missing for it, such as "disconnect control", if anything. */
  lacking?(profile: Profile, parameters: Parameters): string | undefined;
  /** The answer, which must be JSON. Readings and events go to the harvest. */
  run(context: OperationContext, parameters: Parameters): Promise<unknown>;
}

export function defineOperation<Parameters>(operation: Operation<Parameters>): Operation {
  return operation;
}

export function unsupported(reason: string): MeterheadError {
  return new MeterheadError('operation-unsupported', reason);
}

/** An object that the operation's `lacking` has already vouched for. */
export function present<T>(object: T | undefined): T {
  if (object === undefined) throw unsupported('The profile lacks an object for this operation.');
  return object;
}
