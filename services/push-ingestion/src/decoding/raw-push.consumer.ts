import { topics, type RawPush } from '@meterhead/contracts';
import { Consume } from '@meterhead/platform';
import { Controller } from '@nestjs/common';
import { Ingestion } from './ingestion.js';

@Controller()
export class RawPushConsumer {
  constructor(private readonly ingestion: Ingestion) {}

  @Consume(topics.rawPushes)
  decode(pushes: RawPush[]): Promise<void> {
    return this.ingestion.ingest(pushes);
  }
}
