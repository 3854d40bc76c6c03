import { failureOf } from '@meterhead/dlms';

/** Something that `meterhead doctor` tries. It changes nothing. */
export interface Check {
  readonly name: string;
  /** What to do if it fails, where the error does not say. */
  readonly advice?: string;
  /** Gives what it found, or throws. */
  run(): Promise<string> | string;
}

export interface Finding {
  readonly check: string;
  readonly ok: boolean;
  readonly detail: string;
  readonly advice?: string;
}

export async function findingOf(check: Check): Promise<Finding> {
  try {
    return { check: check.name, ok: true, detail: await check.run() };
  } catch (error) {
    const { code, message } = failureOf(error);
    // Node's fetch says only "fetch failed".
    const cause = error instanceof TypeError && error.cause ? failureOf(error.cause).message : '';
    const advice = code === 'invalid-setting' ? undefined : check.advice;
    return { check: check.name, ok: false, detail: cause || message, advice };
  }
}
