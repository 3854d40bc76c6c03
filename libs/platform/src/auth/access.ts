import {
  applyDecorators,
  createParamDecorator,
  SetMetadata,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ForbiddenError } from './errors.js';
import { passes, type Identity, type Role } from './roles.js';
import type { Tokens } from './tokens.js';

const ALLOWED = Symbol('allowed roles');
const callers = new WeakMap<FastifyRequest, Identity>();

const requestOf = (context: ExecutionContext): FastifyRequest =>
  context.switchToHttp().getRequest();

/** The roles that may use a route. A route without it is denied to all. */
export function Allow(...roles: Role[]): MethodDecorator {
  return applyDecorators(SetMetadata(ALLOWED, roles), ApiExtension('x-roles', roles));
}

/** Known once the token has been accepted, also if its role is then refused. */
export const callerOf = (request: FastifyRequest): Identity | undefined => callers.get(request);

/** The `Identity` behind the request. */
export const Caller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  callerOf(requestOf(context)),
);

/** Stock schema registry clients know only Basic, so the token may also be its password. */
export function tokenOf(request: FastifyRequest): string {
  const [, scheme = '', credential = ''] =
    /^(\w+) +(\S+)$/.exec(request.headers.authorization ?? '') ?? [];
  if (scheme.toLowerCase() === 'bearer') return credential;
  if (scheme.toLowerCase() !== 'basic') return '';
  return Buffer.from(credential, 'base64')
    .toString()
    .replace(/^[^:]*:/, '');
}

/**
 * Guards run once the body has been read. This comes before, so that a stranger cannot make us
 * buffer one. Internal calls have a check of their own, which is as early.
 */
export function identifyBeforeBody(fastify: FastifyInstance, tokens: Tokens): void {
  fastify.addHook('preParsing', async (request) => {
    const { 'content-length': length, 'transfer-encoding': encoding } = request.headers;
    const hasBody = Number(length) > 0 || encoding !== undefined;
    if (!hasBody || request.routeOptions.url?.startsWith('/internal/')) return;
    callers.set(request, await tokens.identify(tokenOf(request)));
  });
}

export class AccessGuard implements CanActivate {
  constructor(private readonly tokens: Tokens) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = requestOf(context);
    const caller = callerOf(request) ?? (await this.tokens.identify(tokenOf(request)));
    callers.set(request, caller);
    const allowed = (Reflect.getMetadata(ALLOWED, context.getHandler()) ?? []) as Role[];
    if (!passes(caller.role, allowed)) {
      const roles = allowed.join(' or ') || 'no role';
      throw new ForbiddenError(
        'forbidden',
        `This is open to ${roles}, and you are ${caller.role}.`,
      );
    }
    return true;
  }
}
