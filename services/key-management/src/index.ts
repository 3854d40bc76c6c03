import { defineService, Settings, Store } from '@meterhead/platform';
import { Module } from '@nestjs/common';
import { Counters, counters } from './counters/counters.js';
import { LeasesController } from './leases/leases.controller.js';
import { MbusKeysController } from './leases/mbus-keys.controller.js';
import { keyRings } from './secrets/key-ring.js';
import { stagedBatches, StagingController } from './secrets/staging.controller.js';
import { keySettings } from './settings.js';
import { dataKeys, Vault } from './vault/vault.js';
import { raiseCounters } from './counters/after-restore.js';
import { ErasureConsumer } from './secrets/erasure.consumer.js';

@Module({
  controllers: [MbusKeysController, LeasesController, StagingController, ErasureConsumer],
  providers: [
    Counters,
    {
      provide: Vault,
      inject: [Settings, Store],
      useFactory: (settings: Settings, store: Store) => Vault.unlock(settings, store),
    },
  ],
})
class KeyManagementModule {}

export const service = defineService({
  name: 'key-management',
  module: KeyManagementModule,
  afterRestore: raiseCounters,
  collections: [dataKeys, keyRings, stagedBatches, counters],
  settings: keySettings,
});
