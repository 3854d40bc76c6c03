import { defineService } from '@meterhead/platform';
import { Module } from '@nestjs/common';
import { ImportController } from './import/import.controller.js';
import { importBatches, imports, StagedImports } from './import/staged-imports.js';
import { jobBatches } from './jobs/job-batch.js';
import { JobBatchesController } from './jobs/job-batches.controller.js';
import { idempotencyKeys, JobBatches } from './jobs/job-batches.js';
import { jobs } from './jobs/job-record.js';
import { JobsController } from './jobs/jobs.controller.js';
import { Inventory, memberships, meters, systemTitles } from './meters/inventory.js';
import { MetersController } from './meters/meters.controller.js';
import { ProfilesController } from './meters/profiles.controller.js';

@Module({
  controllers: [
    MetersController,
    ImportController,
    ProfilesController,
    JobBatchesController,
    JobsController,
  ],
  providers: [Inventory, StagedImports, JobBatches],
})
class FleetModule {}

export const service = defineService({
  name: 'fleet',
  module: FleetModule,
  collections: [
    meters,
    systemTitles,
    memberships,
    imports,
    importBatches,
    jobs,
    jobBatches,
    idempotencyKeys,
  ],
});
