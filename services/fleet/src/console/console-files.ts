import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import fastifyStatic from '@fastify/static';
import { Settings, signInOf } from '@meterhead/platform';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyInstance } from 'fastify';

const BASE = '/console';
const BUILT = join(
  dirname(createRequire(import.meta.url).resolve('@meterhead/console/package.json')),
  'dist',
);

/** Nothing inline and nothing from elsewhere. Only signing in may talk to another origin. */
function securityHeaders(issuer: string | undefined): Record<string, string> {
  const policy = [
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "img-src 'self'",
    `connect-src 'self'${issuer === undefined ? '' : ` ${new URL(issuer).origin}`}`,
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ];
  return {
    'content-security-policy': policy.join('; '),
    'cross-origin-opener-policy': 'same-origin',
    'referrer-policy': 'no-referrer',
    'x-content-type-options': 'nosniff',
  };
}

/** Serves the web console. Its files hold no data, so they need no token. */
@Injectable()
export class ConsoleFiles implements OnModuleInit {
  constructor(
    private readonly http: HttpAdapterHost,
    private readonly settings: Settings,
  ) {}

  onModuleInit(): void {
    const signIn = signInOf(this.settings);
    const headers = securityHeaders(signIn?.issuer);

    void this.http.httpAdapter.getInstance<FastifyInstance>().register(async (scope) => {
      scope.addHook('onRequest', (_request, reply, done) => {
        void reply.headers({ ...headers, 'cache-control': 'no-cache' });
        done();
      });
      // Each asset has a hash of its content in its name.
      await scope.register(fastifyStatic, {
        root: join(BUILT, 'assets'),
        prefix: `${BASE}/assets/`,
        immutable: true,
        maxAge: '1y',
        suppressWarning: true,
      });
      for (const path of ['/', BASE]) scope.get(path, (_, reply) => reply.redirect(`${BASE}/`));
      scope.get(`${BASE}/config.json`, () => ({ signIn }));
      // Any other path is a view, which the page's own router resolves.
      scope.get(`${BASE}/*`, async (_, reply) =>
        reply.type('text/html; charset=utf-8').send(await readFile(join(BUILT, 'index.html'))),
      );
    });
  }
}
