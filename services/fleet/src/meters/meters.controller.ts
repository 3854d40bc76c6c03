import { fleetCalls, type InputOf, type MeterRecord } from '@meterhead/contracts';
import { Endpoint, pageOf, pageQuery, Serves, type Page } from '@meterhead/platform';
import { Controller, Get, Param, Query } from '@nestjs/common';
import { z } from 'zod';
import { Inventory, type MeterPageRequest } from './inventory.js';
import { meterSchema, meterView, type MeterView } from './meter-view.js';

const metersQuery = pageQuery.extend({ group: z.string().min(1).optional() });

@Controller('v1/meters')
export class MetersController {
  constructor(private readonly inventory: Inventory) {}

  @Get()
  @Endpoint({
    summary: 'List meters in order of id',
    roles: ['viewer', 'billing-consumer'],
    response: pageOf(meterSchema),
  })
  async list(@Query({ schema: metersQuery }) query: MeterPageRequest): Promise<Page<MeterView>> {
    const { items, next } = await this.inventory.page(query);
    return { items: items.map(meterView), next };
  }

  @Get(':id')
  @Endpoint({
    summary: 'Get a meter',
    roles: ['viewer', 'billing-consumer'],
    response: meterSchema,
  })
  async get(@Param('id') id: string): Promise<MeterView> {
    return meterView(await this.inventory.require(id));
  }

  @Serves(fleetCalls.findMeters)
  find(wanted: InputOf<typeof fleetCalls.findMeters>): Promise<MeterRecord[]> {
    return this.inventory.find(wanted.ids ?? [], wanted.systemTitles ?? []);
  }

  @Serves(fleetCalls.metersBehind)
  behind(endpoints: readonly string[]): Promise<MeterRecord[][]> {
    return Promise.all(endpoints.map((endpoint) => this.inventory.behind(endpoint)));
  }

  @Serves(fleetCalls.listMeters)
  page(request: MeterPageRequest): Promise<Page<MeterRecord>> {
    return this.inventory.page(request);
  }
}
