import { isoTime } from '@meterhead/cosem';
import { toHex } from '@meterhead/dlms';
import { Endpoint, NotFoundError, Store } from '@meterhead/platform';
import { Controller, Get, Param } from '@nestjs/common';
import { z } from 'zod';
import { pushTraces, traceId } from './push-trace.js';

const traceSchema = z.object({
  time: z.iso.datetime(),
  transport: z.string(),
  sender: z.string(),
  hex: z.string().describe('The APDU as it came, still ciphered.'),
});

@Controller('v1/push-traces')
export class TracesController {
  constructor(private readonly store: Store) {}

  @Get(':meter/:id')
  @Endpoint({
    summary: 'Get the bytes of a push',
    roles: ['viewer', 'billing-consumer'],
    response: traceSchema,
  })
  async get(
    @Param('meter') meter: string,
    @Param('id') id: string,
  ): Promise<z.output<typeof traceSchema>> {
    const trace = await this.store.get(pushTraces, traceId(meter, id));
    if (!trace)
      throw new NotFoundError(
        'no-trace',
        `The bytes of push "${id}" are not kept, or have expired.`,
      );
    const { receivedAt, transport, sender, apdu } = trace;
    return { time: isoTime(receivedAt), transport, sender, hex: toHex(apdu) };
  }
}
