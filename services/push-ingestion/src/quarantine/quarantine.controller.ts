import { toHex } from '@meterhead/dlms';
import { Endpoint, pageOf, pageQuery, type Page } from '@meterhead/platform';
import { Controller, Delete, Get, Param, Post, Query } from '@nestjs/common';
import { z } from 'zod';
import { Ingestion } from '../decoding/ingestion.js';
import { Quarantine, REASONS, type QuarantinedPush, type QuarantineQuery } from './quarantine.js';

const filter = pageQuery.extend({
  reason: z.enum(REASONS).optional(),
  meter: z.string().min(1).optional(),
});

const summary = z.object({
  id: z.string(),
  receivedAt: z.iso.datetime(),
  transport: z.string(),
  sender: z.string(),
  meterId: z.string().nullable(),
  reason: z.enum(REASONS),
  message: z.string(),
});
const detail = summary.extend({ apdu: z.string().describe('In hex, ciphered as it came.') });
const replayed = summary.extend({
  released: z.boolean().describe('If not, `reason` says why the push stays.'),
});

type Summary = z.output<typeof summary>;
type Replayed = z.output<typeof replayed>;

function summarise({ id, receivedAt, meterId, reason, message, push }: QuarantinedPush): Summary {
  const { transport, sender } = push;
  return {
    id,
    receivedAt: new Date(receivedAt).toISOString(),
    transport,
    sender,
    meterId,
    reason,
    message,
  };
}

@Controller('v1/quarantine')
export class QuarantineController {
  constructor(
    private readonly quarantine: Quarantine,
    private readonly ingestion: Ingestion,
  ) {}

  @Get()
  @Endpoint({
    summary: 'List quarantined pushes, oldest first',
    roles: ['viewer'],
    response: pageOf(summary),
  })
  async list(@Query({ schema: filter }) query: QuarantineQuery): Promise<Page<Summary>> {
    const { items, next } = await this.quarantine.list(query);
    return { items: items.map(summarise), next };
  }

  @Get(':id')
  @Endpoint({
    summary: 'Show a quarantined push with its bytes',
    roles: ['operator'],
    response: detail,
  })
  async show(@Param('id') id: string): Promise<z.output<typeof detail>> {
    const held = await this.quarantine.find(id);
    return { ...summarise(held), apdu: toHex(held.push.apdu) };
  }

  @Post('replay')
  @Endpoint({
    summary: 'Decode a page of quarantined pushes again',
    roles: ['operator'],
    response: pageOf(replayed),
  })
  async replayPage(@Query({ schema: filter }) query: QuarantineQuery): Promise<Page<Replayed>> {
    const { items, next } = await this.quarantine.list(query);
    return { items: await this.replay(items), next };
  }

  @Post(':id/replay')
  @Endpoint({ summary: 'Decode a quarantined push again', roles: ['operator'], response: replayed })
  async replayOne(@Param('id') id: string): Promise<Replayed | undefined> {
    return (await this.replay([await this.quarantine.find(id)]))[0];
  }

  @Delete(':id')
  @Endpoint({ summary: 'Discard a quarantined push', roles: ['operator'], response: summary })
  async discard(@Param('id') id: string): Promise<Summary> {
    return summarise(await this.quarantine.discard(id));
  }

  /** No key or layout brings back missing bytes, and a fragment must never pass for a push. */
  private async replay(held: readonly QuarantinedPush[]): Promise<Replayed[]> {
    const whole = held.filter(({ reason }) => reason !== 'incomplete' && reason !== 'damaged');
    const rejections = await this.ingestion.replay(whole);
    return held.map((one) => {
      const stays = whole.includes(one) ? rejections[whole.indexOf(one)] : one;
      return { ...summarise({ ...one, ...stays }), released: !stays };
    });
  }
}
