import { isoTime } from '@meterhead/cosem';
import { describeTrace, toHex } from '@meterhead/dlms';
import { Endpoint, NotFoundError, pageOf, pageQuery, Store, type Page } from '@meterhead/platform';
import { Controller, Get, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { entriesOf, traces } from './recorder.js';

const entrySchema = z.object({
  attempt: z.int(),
  time: z.iso.datetime(),
  direction: z.enum(['sent', 'received']),
  text: z.string().describe('Decoded, with secrets hidden.'),
  hex: z.string().optional().describe('The deciphered APDU, if it is part of a read.'),
});

const traceQuery = pageQuery.pick({ after: true });

@Controller('v1/job-traces')
export class TracesController {
  constructor(private readonly store: Store) {}

  @Get(':id')
  @Endpoint({
    summary: 'List the APDUs of a job. A page is what one commit stored',
    roles: ['viewer', 'billing-consumer'],
    response: pageOf(entrySchema),
  })
  async list(
    @Param('id') id: string,
    @Query({ schema: traceQuery }) { after }: z.output<typeof traceQuery>,
  ): Promise<Page<z.output<typeof entrySchema>>> {
    // The digit 0 follows the slash, so this is every id that begins with the job's.
    const { items, next } = await this.store.page(traces, {
      from: `${id}/`,
      to: `${id}0`,
      after,
      limit: 1,
    });
    const [part] = items;
    if (!part) {
      throw new NotFoundError(
        'no-trace',
        `Job "${id}" has no trace: it has not reached its meter, or the trace has expired.`,
      );
    }
    const entries = entriesOf(part).map(({ time, direction, apdu, text = '' }) => ({
      attempt: part.attempt,
      time: isoTime(time),
      direction,
      ...(apdu ? { text: describeTrace({ direction, wire: apdu }), hex: toHex(apdu) } : { text }),
    }));
    return { items: entries, next };
  }
}
