import { InputError } from '@meterhead/dlms';
import { NotFoundError } from '@meterhead/platform';
import { Catch, type ArgumentsHost, type ExceptionFilter } from '@nestjs/common';
import type { FastifyReply } from 'fastify';

/** Confluent's codes. The first three digits are the HTTP status. */
const ERROR_CODES = {
  subjectNotFound: 40401,
  versionNotFound: 40402,
  schemaNotFound: 40403,
  invalidSchema: 42201,
};

export class RegistryError extends NotFoundError {
  constructor(
    readonly kind: keyof typeof ERROR_CODES,
    message: string,
  ) {
    super('not-registered', message);
  }
}

/** Adds the fields that registry clients read to our usual error body. */
@Catch(RegistryError, InputError)
export class RegistryErrorFilter implements ExceptionFilter {
  catch(error: RegistryError | InputError, host: ArgumentsHost): void {
    const { code, message } = error;
    const errorCode = ERROR_CODES[error instanceof RegistryError ? error.kind : 'invalidSchema'];
    void host
      .switchToHttp()
      .getResponse<FastifyReply>()
      .status(Math.floor(errorCode / 100))
      .send({ error_code: errorCode, message, error: { code, message } });
  }
}
