import { InputError } from '@meterhead/dlms';
import type { z } from 'zod';
import type { Profile } from '../profile/profile.js';
import { allProfiles } from '../profile/registry.js';
import { unsupported, type Operation } from './operation.js';
import * as shared from './shared/index.js';

/** An operation with parameters that it has accepted. */
export interface PreparedOperation {
  readonly operation: Operation;
  readonly parameters: unknown;
}

/** The one thing that a job decides, if any. */
export function decisionOf({ operation, parameters }: PreparedOperation): string | null {
  const subject = operation.subject?.(parameters);
  if (operation.decides === undefined) return null;
  return subject === undefined ? operation.decides : `${operation.decides}-${subject}`;
}

const tables = new WeakMap<Profile['operations'], ReadonlyMap<string, Operation>>();

/** The shared operations and the family's own, by name. */
export function operationsOf(profile: Profile): ReadonlyMap<string, Operation> {
  // A meter's own settings make a new profile, but leave it its family's list of operations.
  const table = tables.get(profile.operations) ?? tableOf(profile);
  tables.set(profile.operations, table);
  return table;
}

function tableOf(profile: Profile): Map<string, Operation> {
  const all = [...Object.values(shared), ...profile.operations.toReversed()];
  const offered = all.filter(({ name }) => refusalOf(profile, name) === undefined);
  return new Map(offered.map((operation) => [operation.name, operation]));
}

function refusalOf({ refuses = {} }: Profile, name: string): string | undefined {
  return Object.hasOwn(refuses, name) ? refuses[name] : undefined;
}

/** Each form that an operation for users takes among the families. Throws if it has none. */
function formsOf(name: string): Operation[] {
  const all = new Set(allProfiles().flatMap((profile) => [...operationsOf(profile).values()]));
  const offered = [...all].filter(({ internal }) => !internal);
  const forms = offered.filter((operation) => operation.name === name);
  if (forms.length > 0) return forms;
  const known = [...new Set(offered.map((operation) => operation.name))].sort().join(', ');
  throw new InputError('unknown-operation', `There is no operation "${name}". Try: ${known}.`);
}

/** Refuses a request that no meter of any family could carry out. */
export function checkRequest(name: string, parameters: unknown): void {
  const outcomes = formsOf(name).map((form) => form.parameters.safeParse(parameters));
  const error = outcomes[0]?.error;
  if (error && outcomes.every(({ success }) => !success)) throw invalid(name, error);
}

/** That a request can cut the supply. */
export interface SupplyRisk {
  /** When, if not as soon as its job runs. */
  readonly at?: number | 'unknown';
}

/** The risk of a request on any family that would accept it. */
export function supplyRiskOf(name: string, given: unknown): SupplyRisk | undefined {
  const risks = formsOf(name).flatMap((form) => {
    const { success, data } = form.parameters.safeParse(given);
    return success && form.cutsSupply?.(data) ? { at: form.cutsAt?.(data) } : [];
  });
  return risks.find(({ at }) => at === 'unknown') ?? risks[0];
}

/** Whether it is safe to repeat on a whole fleet with nobody watching. */
export function isRoutine(name: string): boolean {
  return formsOf(name).every(({ access, routine }) => routine ?? access !== 'manage');
}

/** Checks that a family can do what is asked, before anything is sent to the meter. */
export function prepareOperation(
  profile: Profile,
  name: string,
  given: unknown,
): PreparedOperation {
  const operation = operationsOf(profile).get(name);
  if (!operation) {
    const refusal = refusalOf(profile, name);
    if (refusal) throw unsupported(`Cannot ${name} on profile ${profile.id}: ${refusal}.`);
    formsOf(name);
    throw unsupported(`Meters of profile ${profile.id} have no operation ${name}.`);
  }
  const { data: parameters, error } = operation.parameters.safeParse(given);
  if (error) throw invalid(name, error);

  const lacking = operation.lacking?.(profile, parameters);
  if (lacking !== undefined) {
    throw unsupported(`Cannot ${name}: profile ${profile.id} has no ${lacking}.`);
  }
  return { operation, parameters };
}

function invalid(name: string, error: z.ZodError): InputError {
  const problems = error.issues.map(({ path, message }) =>
    path.length > 0 ? `${path.join('.')}: ${message}` : message,
  );
  return new InputError('invalid-parameters', `Cannot ${name}. ${problems.join('; ')}`);
}
