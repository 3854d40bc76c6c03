import { Endpoint, MAX_PAGE } from '@meterhead/platform';
import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';
import { Inventory } from './inventory.js';

const groupSchema = z.object({ name: z.string(), meters: z.int() });

@Controller('v1/groups')
export class GroupsController {
  constructor(private readonly inventory: Inventory) {}

  @Get()
  @Endpoint({ summary: 'List groups', roles: ['viewer'], response: z.array(groupSchema) })
  async list(): Promise<z.output<typeof groupSchema>[]> {
    const names = await this.inventory.groups(MAX_PAGE);
    return Promise.all(
      names.map(async (name) => ({ name, meters: await this.inventory.count(name) })),
    );
  }
}
