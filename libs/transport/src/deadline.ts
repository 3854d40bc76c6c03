import { LinkError } from '@meterhead/dlms';

/** @param late What did not happen, such as "The meter took no data". */
export async function withDeadline<T>(
  work: Promise<T>,
  timeoutMs: number,
  late: string,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const expiry = new Promise<never>((_, reject) => {
    const expire = (): void =>
      reject(new LinkError('link-timeout', `${late} within ${timeoutMs / 1000} s.`));
    timer = setTimeout(expire, timeoutMs);
  });
  try {
    return await Promise.race([work, expiry]);
  } finally {
    clearTimeout(timer);
  }
}
