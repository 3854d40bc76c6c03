import { defineService } from '@meterhead/platform';
import { Module } from '@nestjs/common';
import { events } from './events/event.js';
import { EventsController } from './events/events.controller.js';
import { ExportsController } from './exports/exports.controller.js';
import { absences } from './readings/absences.js';
import { buckets } from './readings/bucket.js';
import { ReadingsConsumer } from './readings/readings.consumer.js';
import { ReadingsController } from './readings/readings.controller.js';
import { Readings } from './readings/readings.js';
import { SettledController } from './readings/settled.controller.js';
import { RegistryModule } from './registry/registry.module.js';

@Module({
  imports: [RegistryModule],
  controllers: [
    ReadingsConsumer,
    ReadingsController,
    SettledController,
    EventsController,
    ExportsController,
  ],
  providers: [Readings],
})
class MdmExportModule {}

export const service = defineService({
  name: 'mdm-export',
  module: MdmExportModule,
  collections: [buckets, absences, events],
});
