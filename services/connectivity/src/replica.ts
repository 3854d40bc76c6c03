import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';

/** This process, among the replicas of the service. */
@Injectable()
export class Replica {
  readonly id = randomUUID();
}
