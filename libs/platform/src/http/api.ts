import { InputError } from '@meterhead/dlms';
import { StandardSchemaValidationPipe, type DynamicModule } from '@nestjs/common';
import { NestApplicationContextOptions } from '@nestjs/common/interfaces/nest-application-context-options.interface.js';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, type NestFastifyApplication } from '@nestjs/platform-fastify';
import { Audit } from '../audit/audit.js';
import { auditRequests } from '../audit/requests.js';
import { AccessGuard, identifyBeforeBody } from '../auth/access.js';
import { Tokens } from '../auth/tokens.js';
import type { Logger } from '../logger.js';
import { observeRequests } from '../telemetry/requests.js';
import { ErrorFilter } from './error-reply.js';
import { OpenApiController } from './openapi.controller.js';
import { UPLOAD_TYPES } from './upload.js';

const MAX_JSON_BYTES = 8 * 1024 * 1024;
const MAX_PATH_PARAMETER_LENGTH = 1024;
const MAX_REPORTED_ISSUES = 20;

interface Issue {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[];
}

class InvalidRequestError extends InputError {
  readonly details: { path: string; message: string }[];

  constructor(issues: readonly Issue[]) {
    const details = issues.slice(0, MAX_REPORTED_ISSUES).map(({ path = [], message }) => ({
      path: path.map((step) => String(typeof step === 'object' ? step.key : step)).join('.'),
      message,
    }));
    const problems = details.map(({ path, message }) => (path ? `${path}: ${message}` : message));
    super('invalid-request', problems.join('; '));
    this.details = details;
  }
}

/** The Nest application with validation, access control and error replies; not yet initialised. */
export async function createApi(
  root: DynamicModule,
  logger: Logger,
): Promise<NestFastifyApplication> {
  const adapter = new FastifyAdapter({
    bodyLimit: MAX_JSON_BYTES,
    routerOptions: { maxParamLength: MAX_PATH_PARAMETER_LENGTH },
  });
  const options = new NestApplicationContextOptions();
  options.logger = false;
  options.abortOnError = false;
  const app = await NestFactory.create<NestFastifyApplication>(
    { ...root, controllers: [OpenApiController] },
    adapter,
    options,
  );
  const fastify = adapter.getInstance();
  fastify.addContentTypeParser([...UPLOAD_TYPES, 'application/xml', 'text/xml'], (_, body, done) =>
    done(null, body),
  );
  // Such as the media type of schema registry clients.
  fastify.addContentTypeParser(
    /^application\/[\w.]+\+json/,
    { parseAs: 'string' },
    fastify.getDefaultJsonParser('error', 'error'),
  );
  observeRequests(fastify);
  auditRequests(fastify, app.get(Audit), logger);
  identifyBeforeBody(fastify, app.get(Tokens));
  app.useGlobalGuards(new AccessGuard(app.get(Tokens)));
  app.useGlobalFilters(new ErrorFilter(logger));
  app.useGlobalPipes(
    new StandardSchemaValidationPipe({
      exceptionFactory: (issues) => new InvalidRequestError(issues),
    }),
  );
  app.get(OpenApiController).describe(app);
  return app;
}
