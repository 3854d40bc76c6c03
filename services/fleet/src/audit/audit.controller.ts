import { topics, type AuditEntry, type AuditRecord, type ChainHead } from '@meterhead/contracts';
import { Bus, Consume, Endpoint, pageOf, pageQuery, Store, type Page } from '@meterhead/platform';
import { Controller, Get, Query } from '@nestjs/common';
import { z } from 'zod';
import { auditEntries, AuditLog } from './audit-log.js';

const MAX_SEARCHED = 5000;
const SETTLE_MS = 10_000;

const headSchema = z.object({ sequence: z.int(), hash: z.string() });

const entrySchema = headSchema.extend({
  id: z.string(),
  time: z.iso.datetime(),
  actor: z.string(),
  action: z.string(),
  outcome: z.enum(['done', 'refused', 'failed']),
  meters: z.array(z.string()),
  details: z.record(z.string(), z.string()),
});

const auditQuery = pageQuery.extend({
  order: z.enum(['newest', 'oldest']).default('newest'),
  from: z.coerce.number().int().min(1).optional().describe('The lowest sequence number.'),
  actor: z.string().min(1).optional(),
  action: z.string().min(1).optional().describe('The action, or its beginning.'),
  meter: z.string().min(1).optional(),
});

type AuditQuery = z.output<typeof auditQuery>;

function matches(entry: AuditEntry, { actor, action = '', meter }: AuditQuery): boolean {
  return (
    (actor === undefined || entry.actor === actor) &&
    entry.action.startsWith(action) &&
    (meter === undefined || entry.meters.includes(meter))
  );
}

@Controller('v1/audit')
export class AuditController {
  constructor(
    private readonly store: Store,
    private readonly bus: Bus,
    private readonly log: AuditLog,
  ) {}

  @Get()
  @Endpoint({
    summary: 'List the audit log. With a filter, a short page need not be the last',
    roles: ['security-officer'],
    response: pageOf(entrySchema),
  })
  async list(@Query({ schema: auditQuery }) query: AuditQuery): Promise<Page<AuditEntry>> {
    const range = { index: 'inOrder', from: query.from, descending: query.order === 'newest' };
    const { limit } = query;
    let { after } = query;
    for (let searched = limit; ; searched += limit) {
      const { items, next } = await this.store.page(auditEntries, { ...range, limit, after });
      const found = items.filter((entry) => matches(entry, query));
      if (found.length > 0 || next === null || searched >= MAX_SEARCHED) {
        return { items: found.map((entry) => entrySchema.parse(entry)), next };
      }
      after = next;
    }
  }

  @Get('head')
  @Endpoint({
    summary: 'Get the end of the audit log, once what has happened so far is in it',
    roles: ['security-officer'],
    response: headSchema.extend({
      settled: z.boolean().describe('False if records were still on their way after 10 seconds.'),
    }),
  })
  async head(): Promise<ChainHead & { settled: boolean }> {
    const settled = await this.bus.drained(topics.audit, AbortSignal.timeout(SETTLE_MS)).then(
      () => true,
      () => false,
    );
    return { ...(await this.log.head()), settled };
  }

  @Consume(topics.audit)
  append(records: AuditRecord[]): Promise<void> {
    return this.log.append(records);
  }
}
