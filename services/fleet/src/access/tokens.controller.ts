import { randomBytes } from 'node:crypto';
import { accessCalls, type Identity } from '@meterhead/contracts';
import { DAY_MS } from '@meterhead/cosem';
import {
  ADMIN,
  auditedCaller,
  auditWrites,
  Caller,
  Endpoint,
  NotFoundError,
  pageOf,
  pageQuery,
  roles,
  Serves,
  Store,
  TOKEN_PREFIX,
  tokenDigest,
  Tokens,
  type Page,
  type PageQuery,
} from '@meterhead/platform';
import { Body, Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { v7 as uuid } from 'uuid';
import { z } from 'zod';
import {
  apiTokens,
  stateOf,
  tokenSchema,
  tokenView,
  type ApiToken,
  type TokenView,
} from './api-tokens.js';

const TOKEN_BYTES = 32;
const DEFAULT_DAYS = 90;
const MAX_DAYS = 730;

const tokenRequest = z.strictObject({
  name: z
    .string()
    .regex(/^\w[\w.@+-]{0,99}$/, 'Use up to 100 ASCII letters, digits and ._@+-')
    .refine((name) => name.toLowerCase() !== ADMIN.name, 'That is the name of the admin token.')
    .describe('The person or system that will hold it.'),
  role: z.enum(roles),
  days: z.number().positive().max(MAX_DAYS).default(DEFAULT_DAYS).describe('Until it expires.'),
});

@Controller('v1/tokens')
export class TokensController {
  constructor(
    private readonly store: Store,
    private readonly tokens: Tokens,
  ) {}

  @Post()
  @Endpoint({
    summary: 'Make an API token, which is shown only this once',
    roles: ['admin'],
    status: 201,
    response: tokenSchema.extend({ token: z.string() }),
  })
  async create(
    @Body({ schema: tokenRequest }) { name, role, days }: z.output<typeof tokenRequest>,
    @Caller() caller: Identity,
  ): Promise<TokenView & { token: string }> {
    const token = TOKEN_PREFIX + randomBytes(TOKEN_BYTES).toString('base64url');
    const createdAt = Date.now();
    const made: ApiToken = {
      id: uuid(),
      digest: tokenDigest(token),
      name,
      role,
      issuers: [...new Set([caller.name, caller.subject, ...caller.issuers])],
      createdBy: caller.name,
      createdAt,
      expiresAt: createdAt + Math.ceil(days * DAY_MS),
      revokedAt: null,
    };
    await this.save(made, 'tokens.create', caller);
    return { ...tokenView(made), token };
  }

  @Get()
  @Endpoint({
    summary: 'List API tokens, newest first',
    roles: ['security-officer'],
    response: pageOf(tokenSchema),
  })
  async list(@Query({ schema: pageQuery }) query: PageQuery): Promise<Page<TokenView>> {
    const { items, next } = await this.store.page(apiTokens, { ...query, descending: true });
    return { items: items.map(tokenView), next };
  }

  @Delete(':id')
  @Endpoint({ summary: 'Revoke an API token', roles: ['security-officer'], response: tokenSchema })
  async revoke(@Param('id') id: string, @Caller() caller: Identity): Promise<TokenView> {
    const token = await this.store.get(apiTokens, id);
    if (!token) {
      // The id is not repeated, because it may be a token that was given in its place.
      const problem = 'No token has that id. `meterhead tokens list` shows the ids.';
      throw new NotFoundError('unknown-token', problem);
    }
    const revoked = { ...token, revokedAt: token.revokedAt ?? Date.now() };
    await this.save(revoked, 'tokens.revoke', caller);
    this.tokens.forget(token.digest);
    return tokenView(revoked);
  }

  @Serves(accessCalls.identifyToken)
  async identify(digest: string): Promise<Identity | null> {
    const range = { index: 'byDigest', equal: [digest], limit: 1 };
    const [token] = (await this.store.page(apiTokens, range)).items;
    if (!token || stateOf(token) !== 'active') return null;
    const { id: subject, name, role, issuers } = token;
    return { name, role, source: 'token', subject, issuers };
  }

  private save(token: ApiToken, action: string, caller: Identity): Promise<void> {
    const { actor, details } = auditedCaller(caller);
    const about = { ...details, id: token.id, name: token.name, role: token.role };
    return this.store.commit([
      apiTokens.put(token),
      ...auditWrites({ actor, action, details: about }),
    ]);
  }
}
