import type { Topic } from '@meterhead/contracts';
import { InputError } from '@meterhead/dlms';
import { Collection } from '../store/collection.js';
import type { Store } from '../store/store.js';
import { incompatibilities, schemaIdOf } from './avro.js';
import { schemaVersions } from './schema-files.js';

export interface SchemaVersion {
  readonly subject: string;
  readonly version: number;
  /** The id in the header of a message. */
  readonly id: number;
  readonly schema: string;
}

/** The id is the subject's name, and the schemas are its versions from 1. */
export const subjects = new Collection<{ id: string; schemas: string[] }>('platform.subjects');

/** Every schema that any release has written messages with. */
export class SchemaStore {
  /** @param topicPrefix What precedes every topic's name on the broker. */
  constructor(
    private readonly store: Store,
    readonly topicPrefix = '',
  ) {}

  /** Adds the versions that are new, and refuses one that is incompatible with the others. */
  async register(topic: Topic<unknown>, versions = schemaVersions(topic)): Promise<void> {
    // Confluent's default naming, by which stock clients look up a topic's schema.
    const subject = `${this.topicPrefix}${topic.name}-value`;
    const stored = await this.store.get(subjects, subject);
    const schemas = [...(stored?.schemas ?? [])];
    for (const [index, schema] of versions.entries()) {
      if (schemas.includes(schema)) continue;
      const [problem] = incompatibilities(schema, schemas);
      if (problem !== undefined) {
        const refusal = `Version ${index + 1} of ${subject} is refused. ${problem}`;
        throw new InputError('incompatible-schema', refusal);
      }
      schemas.push(schema);
    }
    if (schemas.length === stored?.schemas.length) return;
    await this.store.commit([subjects.save({ id: subject, schemas }, stored)]);
  }

  /** By subject, then version. There are a few for each topic. */
  async versions(): Promise<SchemaVersion[]> {
    const versions: SchemaVersion[] = [];
    for await (const page of this.store.scan(subjects)) {
      for (const { id: subject, schemas } of page) {
        schemas.forEach((schema, index) =>
          versions.push({ subject, version: index + 1, id: schemaIdOf(schema), schema }),
        );
      }
    }
    return versions;
  }
}
