import { topics, type EventBlock } from '@meterhead/contracts';
import {
  Calls,
  Consume,
  Endpoint,
  inChunks,
  pageOf,
  pageQuery,
  retryOnConflict,
  Store,
  type Page,
} from '@meterhead/platform';
import { Controller, Get, Query } from '@nestjs/common';
import { z } from 'zod';
import { idRange } from '../document-id.js';
import { periodQuery, requireMeter } from '../meter-query.js';
import { changeNotes } from '../subscriptions/changes.js';
import { events, eventSchema, eventsOf, eventView, type EventView } from './event.js';

const eventsQuery = pageQuery.extend({
  meter: z.string().min(1).optional().describe('The whole fleet by default.'),
  ...periodQuery,
  newestFirst: z.stringbool().optional(),
});

const EVENTS_PER_COMMIT = 2000;

@Controller('v1/events')
export class EventsController {
  constructor(
    private readonly store: Store,
    private readonly calls: Calls,
  ) {}

  @Get()
  @Endpoint({
    summary: 'List events in order of time',
    roles: ['viewer', 'billing-consumer'],
    response: pageOf(eventSchema),
  })
  async list(
    @Query({ schema: eventsQuery }) query: z.output<typeof eventsQuery>,
  ): Promise<Page<EventView>> {
    const { meter, from, to, limit, after, newestFirst: descending } = query;
    const range = meter === undefined ? { index: 'byTime', from, to } : idRange([meter], query);
    const { items, next } = await this.store.page(events, { ...range, descending, limit, after });
    if (items.length === 0 && meter !== undefined) await requireMeter(this.calls, meter);
    return { items: items.map(eventView), next };
  }

  @Consume(topics.events)
  async keep(blocks: EventBlock[]): Promise<void> {
    const arrived = new Map(blocks.flatMap(eventsOf).map((event) => [event.id, event]));
    for await (const some of inChunks(arrived.values(), EVENTS_PER_COMMIT)) {
      const ids = some.map(({ id }) => id);
      await retryOnConflict(async () => {
        const known = await this.store.getMany(events, ids);
        const fresh = some.filter(({ id }) => !known.has(id));
        const notesOf = await changeNotes(this.store);
        await this.store.commit(
          fresh.flatMap((event) => [events.save(event, undefined), ...notesOf(event)]),
        );
      });
    }
  }
}
