import { Readable } from 'node:stream';
import { InputError } from '@meterhead/dlms';
import { createParamDecorator, type ExecutionContext } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';

export const UPLOAD_TYPES = ['text/csv', 'application/octet-stream'];
const DEFAULT_MAX_BYTES = 1024 ** 3;

/** HTTP 413. */
export class TooLargeError extends InputError {
  constructor(maxBytes: number) {
    super('too-large', `The request body is over the limit of ${maxBytes} bytes.`);
  }
}

/** A body that fails past a limit, for a route whose limit is a setting. */
export async function* bounded(body: Readable, maxBytes: number): AsyncGenerator<Buffer> {
  let bytes = 0;
  // Destroying the request would close the socket before the refusal is sent.
  for await (const chunk of body.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    bytes += chunk.length;
    if (bytes > maxBytes) throw new TooLargeError(maxBytes);
    yield chunk;
  }
}

/** `@Upload(maxBytes) body: Readable` streams the request's body, and fails past the limit. */
export const Upload = createParamDecorator(
  (limit: number | undefined, context: ExecutionContext): Readable => {
    const maxBytes = limit ?? DEFAULT_MAX_BYTES;
    const { body, headers } = context.switchToHttp().getRequest<FastifyRequest>();
    if (!(body instanceof Readable)) {
      const problem = `Send the file as the body, with Content-Type ${UPLOAD_TYPES.join(' or ')}.`;
      throw new InputError('not-an-upload', problem);
    }
    if (Number(headers['content-length']) > maxBytes) throw new TooLargeError(maxBytes);
    return Readable.from(bounded(body, maxBytes), { objectMode: false });
  },
);
