import { isoTime } from '@meterhead/cosem';
import { Endpoint } from '@meterhead/platform';
import { Controller, Get, Post } from '@nestjs/common';
import { z } from 'zod';
import { DataKey } from './data-key.js';

const rootKeysSchema = z.object({
  rootKeys: z
    .array(z.object({ since: z.iso.datetime() }))
    .describe('Each root key that opens the stored secrets, the newest last.'),
});

type RootKeys = z.output<typeof rootKeysSchema>;

@Controller('v1/root-key')
export class RootKeyController {
  constructor(private readonly dataKey: DataKey) {}

  @Get()
  @Endpoint({
    summary: 'List the root keys in use',
    roles: ['security-officer'],
    response: rootKeysSchema,
  })
  async list(): Promise<RootKeys> {
    return {
      rootKeys: (await this.dataKey.wrappings()).map(({ since }) => ({ since: isoTime(since) })),
    };
  }

  @Post('retire-old')
  @Endpoint({
    summary: 'End a rotation of the root key',
    roles: ['security-officer'],
    response: rootKeysSchema,
  })
  async retireOld(): Promise<RootKeys> {
    await this.dataKey.retireOld();
    return this.list();
  }
}
