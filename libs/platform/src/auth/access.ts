import { MeterheadError } from '@meterhead/dlms';
import {
  applyDecorators,
  createParamDecorator,
  SetMetadata,
  type CanActivate,
  type ExecutionContext,
} from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { passes, type Identity, type Role } from './roles.js';
import type { Tokens } from './tokens.js';

/** HTTP 401. */
export class UnauthenticatedError extends MeterheadError {}

/** HTTP 403. */
export class ForbiddenError extends MeterheadError {}

const ALLOWED = Symbol('allowed roles');
const callers = new WeakMap<FastifyRequest, Identity>();

const requestOf = (context: ExecutionContext): FastifyRequest =>
  context.switchToHttp().getRequest();

/** The roles that may use a route. A route without it is denied to all. */
export function Allow(...roles: Role[]): MethodDecorator {
  return applyDecorators(SetMetadata(ALLOWED, roles), ApiExtension('x-roles', roles));
}

/** The `Identity` behind the request. */
export const Caller = createParamDecorator((_: unknown, context: ExecutionContext) =>
  callers.get(requestOf(context)),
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

export class AccessGuard implements CanActivate {
  constructor(private readonly tokens: Tokens) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = requestOf(context);
    const token = tokenOf(request);
    const caller = token === '' ? undefined : await this.tokens.identify(token);
    if (!caller) {
      const problem = token === '' ? 'A token is needed' : 'The token is not valid';
      throw new UnauthenticatedError(
        'unauthenticated',
        `${problem}. Set METERHEAD_TOKEN, or send "Authorization: Bearer TOKEN".`,
      );
    }
    const allowed = (Reflect.getMetadata(ALLOWED, context.getHandler()) ?? []) as Role[];
    if (!passes(caller.role, allowed)) {
      const roles = allowed.join(' or ') || 'no role';
      throw new ForbiddenError(
        'forbidden',
        `This is open to ${roles}, and you are ${caller.role}.`,
      );
    }
    callers.set(request, caller);
    return true;
  }
}
