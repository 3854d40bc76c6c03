import { allTopics, type Topic } from '@meterhead/contracts';
import { Endpoint, newestSchema, roles, SchemaStore } from '@meterhead/platform';
import { Controller, Get } from '@nestjs/common';
import { z } from 'zod';

const DAY_MS = 86_400_000;

function channelOf(topic: Topic<unknown>, prefix: string): object {
  const schema = JSON.parse(newestSchema(topic)) as { name: string; doc: string };
  const message = {
    name: schema.name,
    contentType: 'application/octet-stream',
    payload: { schemaFormat: 'application/vnd.apache.avro+json;version=1.9.0', schema },
    bindings: {
      kafka: {
        key: { type: 'string' },
        schemaIdLocation: 'payload',
        schemaIdPayloadEncoding: 'confluent',
      },
    },
  };
  const topicConfiguration = { 'retention.ms': topic.retentionDays * DAY_MS };
  return {
    address: prefix + topic.name,
    description: schema.doc,
    messages: { [schema.name]: message },
    bindings: { kafka: { partitions: topic.partitions, topicConfiguration } },
  };
}

const byTopic = (describe: (topic: Topic<unknown>) => object): object =>
  Object.fromEntries(allTopics.map((topic) => [topic.schema, describe(topic)]));

@Controller('v1/asyncapi.json')
export class AsyncApiController {
  constructor(private readonly schemas: SchemaStore) {}

  @Get()
  @Endpoint({ summary: 'The topics, as an AsyncAPI document', roles, response: z.looseObject({}) })
  document(): object {
    return {
      asyncapi: '3.0.0',
      info: { title: 'Meterhead', version: '1' },
      channels: byTopic((topic) => channelOf(topic, this.schemas.topicPrefix)),
      operations: byTopic(({ schema }) => ({
        action: 'send',
        channel: { $ref: `#/channels/${schema}` },
      })),
    };
  }
}
