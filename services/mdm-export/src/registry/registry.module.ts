import { Module } from '@nestjs/common';
import { AsyncApiController } from './asyncapi.controller.js';
import { RegistryController } from './registry.controller.js';

/** What a system outside needs in order to read our topics. */
@Module({ controllers: [RegistryController, AsyncApiController] })
export class RegistryModule {}
