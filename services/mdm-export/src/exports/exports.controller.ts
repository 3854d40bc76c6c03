import { Readable } from 'node:stream';
import { fleetCalls } from '@meterhead/contracts';
import { Calls, Endpoint, MAX_PAGE } from '@meterhead/platform';
import { Controller, Get, Query, StreamableFile } from '@nestjs/common';
import { z } from 'zod';
import { periodQuery, requireMeter } from '../meter-query.js';
import type { Reading } from '../readings/reading.js';
import { Readings } from '../readings/readings.js';
import { formats, type FormatName } from './formats.js';

const exportQuery = z.object({
  format: z.enum(Object.keys(formats) as FormatName[]),
  meter: z.string().min(1).optional().describe('With no meter and no group, the whole fleet.'),
  group: z.string().min(1).optional(),
  ...periodQuery,
  series: z.string().optional(),
});

type ExportQuery = z.output<typeof exportQuery>;

@Controller('v1/exports')
export class ExportsController {
  constructor(
    private readonly readings: Readings,
    private readonly calls: Calls,
  ) {}

  @Get('readings')
  @Endpoint({
    summary: 'Stream readings as a file',
    roles: ['viewer', 'billing-consumer'],
    produces: Object.values(formats).map(({ mediaType }) => mediaType),
  })
  async export(@Query({ schema: exportQuery }) query: ExportQuery): Promise<StreamableFile> {
    if (query.meter !== undefined) await requireMeter(this.calls, query.meter);
    const format = formats[query.format];
    const content = Readable.from(format.write(this.selected(query)), { objectMode: false });
    return new StreamableFile(content, { type: `${format.mediaType}; charset=utf-8` });
  }

  private async *selected(query: ExportQuery): AsyncGenerator<Reading[]> {
    for await (const meter of this.meterIds(query)) {
      yield* this.readings.stream({ ...query, meter });
    }
  }

  private async *meterIds({ meter, group }: ExportQuery): AsyncGenerator<string> {
    if (meter !== undefined) {
      yield meter;
      return;
    }
    let after: string | undefined;
    do {
      const page = await this.calls.invoke(fleetCalls.listMeters, {
        group,
        after,
        limit: MAX_PAGE,
      });
      yield* page.items.map(({ id }) => id);
      after = page.next ?? undefined;
    } while (after !== undefined);
  }
}
