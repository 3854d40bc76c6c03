import { applyDecorators, HttpCode } from '@nestjs/common';
import { ApiBody, ApiConsumes, ApiOperation, ApiResponse } from '@nestjs/swagger';
import type { z } from 'zod';
import { Allow } from '../auth/access.js';
import type { Role } from '../auth/roles.js';
import { errorBody } from './error-reply.js';

export interface EndpointOptions {
  readonly summary: string;
  readonly roles: readonly Role[];
  /** The JSON that it answers with. */
  readonly response?: z.ZodType;
  /** 200 by default, whatever the method. */
  readonly status?: number;
  /** The media types of a streamed request body. */
  readonly consumes?: readonly string[];
  /** The media types of a response that is not JSON. */
  readonly produces?: readonly string[];
}

const FILE = { schema: { type: 'string', format: 'binary' } };

/** Who may use a route, and its entry in the OpenAPI document. */
export function Endpoint(options: EndpointOptions): MethodDecorator {
  const { summary, roles, response, status = 200, consumes, produces } = options;
  const body = produces
    ? { content: Object.fromEntries(produces.map((type) => [type, FILE])) }
    : { standardSchema: response };
  return applyDecorators(
    Allow(...roles),
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description: summary, ...body }),
    ApiResponse({ status: 'default', description: 'A failure', standardSchema: errorBody }),
    ...(consumes ? [ApiConsumes(...consumes), ApiBody(FILE)] : []),
  );
}
