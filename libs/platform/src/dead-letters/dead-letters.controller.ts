import type { DeadLetter } from '@meterhead/contracts';
import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { Endpoint } from '../http/endpoint.js';
import { pageOf, pageQuery, type PageQuery } from '../http/pages.js';
import { asBuffer } from '../packing.js';
import type { Page } from '../store/store.js';
import { DeadLetters } from './dead-letters.js';

const summary = z.object({
  id: z.string(),
  topic: z.string(),
  group: z.string().describe('The consumer group that gave up.'),
  key: z.string(),
  code: z.string(),
  message: z.string(),
  failedAt: z.iso.datetime(),
});
const detail = summary.extend({ value: z.base64().describe('The message as on its topic.') });

type Summary = z.output<typeof summary>;

function summarise({ id, topic, group, key, code, message, failedAt }: DeadLetter): Summary {
  return { id, topic, group, key, code, message, failedAt: new Date(failedAt).toISOString() };
}

@Controller('v1/dead-letters')
export class DeadLettersController {
  constructor(private readonly letters: DeadLetters) {}

  @Get()
  @Endpoint({
    summary: 'List dead letters, oldest first',
    roles: ['viewer'],
    response: pageOf(summary),
  })
  async list(@Query({ schema: pageQuery }) query: PageQuery): Promise<Page<Summary>> {
    const { items, next } = await this.letters.list(query);
    return { items: items.map(summarise), next };
  }

  @Get(':id')
  @Endpoint({ summary: 'Show a dead letter with its bytes', roles: ['admin'], response: detail })
  async show(@Param('id') id: string): Promise<z.output<typeof detail>> {
    const letter = await this.letters.find(id);
    return { ...summarise(letter), value: asBuffer(letter.value).toString('base64') };
  }

  @Post(':id/replay')
  @Endpoint({ summary: 'Put a dead letter back on its topic', roles: ['admin'], response: summary })
  async replay(@Param('id') id: string): Promise<Summary> {
    return summarise(await this.letters.replay(id));
  }

  @Delete(':id')
  @Endpoint({ summary: 'Discard a dead letter', roles: ['admin'], response: summary })
  async discard(@Param('id') id: string): Promise<Summary> {
    return summarise(await this.letters.discard(id));
  }
}
